package cellfarm.core.regime.reading;

import cellfarm.core.input.BundledFiles;
import cellfarm.core.input.Problems;
import cellfarm.core.regime.RegimeSource;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The regimes that ship with the program. Each is an ordinary regime file. */
public final class BuiltInRegimes {
    private static final List<String> NAMES = List.of(
            "check-up",
            "capacity",
            "rate-test",
            "cycle-life",
            "slow-ocv",
            "gitt",
            "hppc",
            "iec-61960",
            "current-interrupt",
            "two-pulse",
            "storage",
            "charge-cc",
            "charge-cv",
            "charge-cccv",
            "charge-pulsed",
            "charge-reflex",
            "charge-taper",
            "charge-iui",
            "charge-three-stage",
            "charge-compensated",
            "charge-float",
            "charge-trickle",
            "charge-delta-v",
            "charge-dt-dt",
            "charge-profile",
            "ac-resistance",
            "wide-sweep",
            "very-low-frequency",
            "multisine",
            "shaped-multisine",
            "linearity",
            "stepped-prbs",
            "prbs-three-modes");

    /**
     * What a built-in regime says of itself.
     *
     * @param chemistries those it is meant for, as cell type files spell them
     */
    public record Summary(
            String name, String description, List<String> chemistries, List<RegimeParameter> parameters) {}

    private BuiltInRegimes() {}

    public static List<String> names() {
        return NAMES;
    }

    /** The regime, with the text of those that it includes. */
    public static Optional<RegimeSource> find(String name) {
        return Optional.of(name.toLowerCase(Locale.ROOT))
                .filter(NAMES::contains)
                .map(found ->
                        RegimeReader.gather(RegimeSource.of(found + ".yaml", text(found)), file -> Optional.empty()));
    }

    public static List<Summary> summaries() {
        return NAMES.stream().map(name -> summary(name, text(name))).toList();
    }

    static boolean isName(String name) {
        return NAMES.contains(name.toLowerCase(Locale.ROOT));
    }

    static String text(String name) {
        return BundledFiles.yaml(BuiltInRegimes.class, name.toLowerCase(Locale.ROOT));
    }

    /** Of any regime's text. Throws {@link cellfarm.core.input.BadInputException} unless that is a map. */
    public static Summary summary(String name, String text) {
        RegimeFile file = new RegimeFile(name, text);
        return new Summary(
                name,
                file.description(),
                file.chemistries().stream().map(RegimeFile::spelled).toList(),
                file.parameters(new Problems(name)));
    }
}
