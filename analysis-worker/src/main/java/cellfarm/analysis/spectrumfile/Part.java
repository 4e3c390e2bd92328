package cellfarm.analysis.spectrumfile;

import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a column of a spectrum can hold: the names it goes by, and its units. */
enum Part {
    FREQUENCY(
            "frequency",
            "Frequency / Hz",
            "(eis|test)?freq(uency)?|频率|frequenz|fr[eé]quence|frecuencia|angularfrequency|omega|ω",
            "f"),
    REAL(
            "real part",
            "Real Impedance / ohm",
            "z'a?|z?(re|real)(part)?(of)?(z|impedance)?'?|impedance(re|real|')(part)?|realteil|实部",
            "r|rs|zr|z1|resistance"),
    IMAGINARY(
            "imaginary part",
            "Imaginary Impedance / ohm",
            "z''b?|z?(im|img|imag|imaginary)(part)?(of)?(z|impedance)?('')?|impedance(im|imag|imaginary|'')(part)?|imagin[aä]rteil|虚部",
            "x|xs|zi|z2|reactance"),
    MAGNITUDE(
            "magnitude",
            "|Z| / ohm",
            "\\|z\\||(z|impedance)?(mod|modulus|mag|magnitude|abs|absolute)(z|impedance)?|betrag",
            "z|impedance"),
    PHASE("phase", "Phase / deg", "(z|impedance)?(phase|phz|arg|angle|phaseangle|phaseshift)z?", "phi|theta|φ|ϕ|θ"),
    SIGMA("uncertainty", "sigma_ohm", "sigma|impedanceuncertainty", "σ");

    private static final Pattern HERTZ = Pattern.compile("(.*?)(?i:hz|hertz)");
    private static final Pattern OHMS = Pattern.compile("(.*?)(?iu:ohms?|Ω)");
    private static final Map<String, Double> PREFIXES = Map.of(
            "", 1.0, "m", 1e-3, "milli", 1e-3, "u", 1e-6, "µ", 1e-6, "μ", 1e-6, "micro", 1e-6, "k", 1e3, "kilo", 1e3,
            "mega", 1e6);

    final String noun;
    final String exampleHeading;
    final Pattern names;
    /** Names that other things go by too; they count only when no column has a plain one. */
    final Pattern looseNames;

    Part(String noun, String exampleHeading, String names, String looseNames) {
        this.noun = noun;
        this.exampleHeading = exampleHeading;
        this.names = Pattern.compile(names);
        this.looseNames = Pattern.compile(looseNames);
    }

    boolean mayBeNegated() {
        return this == IMAGINARY || this == PHASE;
    }

    /** Hertz, ohms or radians in one of a unit. A capital M has none: people write it for mega and for milli. */
    OptionalDouble factor(String unit) {
        String lower = unit.toLowerCase(Locale.ROOT);
        if (this == PHASE) {
            return lower.matches("[°º˚]|deg|degs|degrees?|grad")
                    ? OptionalDouble.of(Math.PI / 180)
                    : lower.matches("rad|radians?") ? OptionalDouble.of(1) : OptionalDouble.empty();
        }
        if (this == FREQUENCY && lower.matches("rads(ec|-1)?|radpers")) {
            return OptionalDouble.of(1 / (2 * Math.PI));
        }
        Matcher matcher = (this == FREQUENCY ? HERTZ : OHMS).matcher(unit);
        Double factor = matcher.matches() && !matcher.group(1).equals("M")
                ? PREFIXES.get(matcher.group(1).toLowerCase(Locale.ROOT))
                : null;
        return factor == null ? OptionalDouble.empty() : OptionalDouble.of(factor);
    }

    String knownUnits() {
        return switch (this) {
            case FREQUENCY -> "Hz, mHz, µHz, kHz, megahertz or rad/s";
            case PHASE -> "deg or rad";
            default -> "ohm, mohm, µohm, kohm or megaohm";
        };
    }
}
