package cellfarm.cli.regime;

import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** The {@code --set} option. Commands that take a regime have it as a mixin. */
public final class SetOption {
    @Option(names = "--set", paramLabel = "NAME=VALUE", description = "A value for one of the regime's parameters.")
    private Map<String, String> values = new LinkedHashMap<>();

    public Map<String, String> values() {
        return values;
    }
}
