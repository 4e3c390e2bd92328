package cellfarm.orchestrator.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Values and the names of columns as people read them. */
public final class Wording {
    private static final String NONE = "–";
    private static final DateTimeFormatter MINUTES =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final Pattern UNIT =
            Pattern.compile("(.+?)_(kj_per_mol|mv_per_day|pct|ah|wh|mohm|ohm|mv|v|ma|a|c|k|hz|s|h|days|at)");
    private static final Map<String, String> UNITS = Map.ofEntries(
            Map.entry("kj_per_mol", "kJ/mol"),
            Map.entry("mv_per_day", "mV/day"),
            Map.entry("pct", "%"),
            Map.entry("ah", "Ah"),
            Map.entry("wh", "Wh"),
            Map.entry("mohm", "mΩ"),
            Map.entry("ohm", "Ω"),
            Map.entry("mv", "mV"),
            Map.entry("v", "V"),
            Map.entry("ma", "mA"),
            Map.entry("a", "A"),
            Map.entry("c", "°C"),
            Map.entry("k", "K"),
            Map.entry("hz", "Hz"),
            Map.entry("at", "UTC"));
    private static final Map<String, String> WORDS =
            Map.of("soh", "SoH", "soc", "SoC", "ac", "AC", "dc", "DC", "ocv", "OCV", "sha256", "SHA-256");

    private Wording() {}

    /** So many significant digits, with no exponent; a dash for what is not a number. */
    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return NONE;
        }
        BigDecimal exact = BigDecimal.valueOf(value);
        int wholeDigits = exact.precision() - exact.scale();
        return exact.round(new MathContext(Math.max(digits, wholeDigits)))
                .stripTrailingZeros()
                .toPlainString();
    }

    /** Such as {@code 19.62 ± 0.03}: the value is rounded to its uncertainty's second digit. */
    public static String withSigma(double value, double sigma) {
        if (!Double.isFinite(value) || !(sigma > 0 && Double.isFinite(sigma))) {
            return number(value, 4);
        }
        String format = "%." + Math.max(0, Math.min(12, 1 - (int) Math.floor(Math.log10(sigma)))) + "f";
        return String.format(Locale.ROOT, format + " ± " + format, value, sigma);
    }

    public static String time(Instant time) {
        return MINUTES.format(time);
    }

    /** {@code capacity_ah} becomes {@code Capacity / Ah}. A name with a space or a capital is kept. */
    static String heading(String column) {
        if (!column.matches("[a-z0-9_]+")) {
            return column;
        }
        Matcher unit = UNIT.matcher(column);
        boolean hasUnit = unit.matches();
        String words = Pattern.compile("[a-z0-9]+")
                .matcher(hasUnit ? unit.group(1) : column)
                .replaceAll(word -> WORDS.getOrDefault(word.group(), word.group()))
                .replace('_', ' ');
        return Character.toUpperCase(words.charAt(0))
                + words.substring(1)
                + (hasUnit ? " / " + UNITS.getOrDefault(unit.group(2), unit.group(2)) : "");
    }

    static String value(@Nullable Object value, int decimals) {
        if (value instanceof Double || value instanceof Float || value instanceof BigDecimal) {
            double number = ((Number) value).doubleValue();
            return Double.isFinite(number)
                    ? String.format(Locale.ROOT, "%." + decimals + "f", number).replaceFirst("^-(?=[0.]+$)", "")
                    : NONE;
        }
        if (value instanceof Boolean truth) {
            return truth ? "yes" : "no";
        }
        return value == null ? NONE : value instanceof Instant time ? time(time) : value.toString();
    }
}
