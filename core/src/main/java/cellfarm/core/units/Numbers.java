package cellfarm.core.units;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Numbers as people type them. A single point is always a decimal point. A single comma is a decimal comma, unless it
 * could as well separate thousands, as in 1,010: that is refused.
 */
public final class Numbers {
    private static final int MAX_CHARACTERS = 200;
    private static final Pattern PARTS = Pattern.compile("([+-]?)([\\d.,' ]+)([eE][+-]?\\d{1,3})?");
    private static final Pattern PLAIN = Pattern.compile("\\d+(?:[.,]\\d*)?|[.,]\\d+");
    private static final Pattern AMBIGUOUS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");
    private static final Pattern GROUPED =
            Pattern.compile("([1-9]\\d{0,2}([.,' ])\\d{3}(?:\\2\\d{3})*)(?:(?!\\2)[.,](\\d+))?");

    private Numbers() {}

    /** Reads a finite number, or throws {@link BadQuantityException}. */
    public static double parse(String text) {
        return finite(exact(text), text);
    }

    /** Plain decimals, to nine significant digits. */
    public static String format(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(9)).stripTrailingZeros().toPlainString()
                : Double.toString(value);
    }

    static BigDecimal exact(String text) {
        Matcher parts = PARTS.matcher(tidy(text));
        if (!parts.matches()) {
            throw notANumber(text);
        }
        String exponent = Objects.requireNonNullElse(parts.group(3), "");
        return new BigDecimal(parts.group(1) + plainDigits(parts.group(2), text) + exponent);
    }

    static double finite(BigDecimal number, String text) {
        double value = number.doubleValue();
        if (!Double.isFinite(value)) {
            throw new BadQuantityException("'" + text + "' is too large.");
        }
        return value;
    }

    /** Undoes what word processors do to spaces, minus signs and apostrophes. */
    static String tidy(String text) {
        if (text.length() > MAX_CHARACTERS) {
            throw new BadQuantityException("A value may have " + MAX_CHARACTERS + " characters at most.");
        }
        return text.replaceAll("[\\h\\v]+", " ")
                .replace('−', '-')
                .replace('–', '-')
                .replace('’', '\'')
                .strip();
    }

    private static String plainDigits(String digits, String text) {
        if (AMBIGUOUS.matcher(digits).matches()) {
            throw new BadQuantityException("'" + digits + "' can be read in two ways. Write " + digits.replace(",", "")
                    + " or " + digits.replace(',', '.') + ".");
        }
        if (PLAIN.matcher(digits).matches()) {
            return digits.replace(',', '.');
        }
        Matcher grouped = GROUPED.matcher(digits);
        if (!grouped.matches()) {
            throw notANumber(text);
        }
        return grouped.group(1).replace(grouped.group(2), "") + "." + Objects.requireNonNullElse(grouped.group(3), "0");
    }

    private static BadQuantityException notANumber(String text) {
        return new BadQuantityException("'" + text + "' is not a number. Write one like 12 or 0.5.");
    }
}
