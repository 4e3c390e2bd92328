package cellfarm.core.regime.reading;

import cellfarm.core.input.BundledFiles;
import cellfarm.core.regime.RegimeSource;
import java.util.List;
import java.util.Optional;

/** The regimes that ship with the program. Each is an ordinary regime file. */
public final class BuiltInRegimes {
    private static final List<String> NAMES = List.of("check-up");

    private BuiltInRegimes() {}

    public static List<String> names() {
        return NAMES;
    }

    public static Optional<RegimeSource> find(String name) {
        return NAMES.stream()
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .map(found -> RegimeSource.of(found + ".yaml", BundledFiles.yaml(BuiltInRegimes.class, found)));
    }
}
