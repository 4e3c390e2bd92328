package cellfarm.cli.spectra;

import cellfarm.cli.terminal.Table;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers and names as the spectrum commands show them to people. */
final class Figures {
    private Figures() {}

    static String significant(double value, int digits) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(digits));
        return value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e7)
                ? rounded.toPlainString()
                : String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
    }

    static String hertz(double frequencyHz) {
        return new BigDecimal(frequencyHz, new MathContext(5))
                .stripTrailingZeros()
                .toPlainString();
    }

    static String percent(double share) {
        return Table.number(100 * share, 2) + " %";
    }

    /** A name from a file must not steer the terminal. */
    static String name(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }
}
