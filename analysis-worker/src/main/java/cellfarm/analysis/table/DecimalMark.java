package cellfarm.analysis.table;

import com.fasterxml.jackson.core.io.NumberInput;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** How a file writes its numbers. One file has one mark, so that "1,234" is never read two ways. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private static final Pattern MAY_BE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

    /** The powers of ten that a double holds exactly. */
    private static final double[] TENS =
            DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

    private static final int MOST_LONG_DIGITS = 18;

    private final char mark;
    private final char grouping;
    private final Pattern grouped;

    DecimalMark(char mark, char grouping) {
        this.mark = mark;
        this.grouping = grouping;
        // A lone "1,234" among points could be a slip of the other mark, so that grouping needs decimals after it.
        this.grouped = Pattern.compile("[-+]?\\d{1,3}(?:(?:[ '’\u202f]\\d{3}){1,6}(?:[" + mark + "]\\d*)?|(?:["
                + grouping + "]\\d{3}){1,6}[" + mark + "]\\d+)");
    }

    /** The mark of the first cell that can only be read one way; empty when commas may as well mark thousands. */
    static Optional<DecimalMark> of(List<String> cells, Separator separator) {
        boolean commas = false;
        for (String cell : cells) {
            boolean point = !Double.isNaN(POINT.parse(cell));
            boolean comma = !Double.isNaN(COMMA.parse(cell));
            if (point != comma && !MAY_BE_THOUSANDS.matcher(cell).matches()) {
                return Optional.of(point ? POINT : COMMA);
            }
            commas |= comma && !point;
        }
        return !commas ? Optional.of(POINT) : separator == Separator.SEMICOLON ? Optional.of(COMMA) : Optional.empty();
    }

    /** As {@link #parse(String)}, for a part of a line. */
    double parse(byte[] ascii, int from, int to) {
        double value = parseQuickly(ascii, from, to);
        return Double.isNaN(value) && from < to
                ? parse(new String(ascii, from, to - from, StandardCharsets.ISO_8859_1))
                : value;
    }

    /**
     * NaN for all but a short number in plain digits. When the digits and the power of ten are both exact in a double, their
     * quotient is correctly rounded (Clinger, 1990).
     */
    double parseQuickly(byte[] ascii, int from, int to) {
        if (from == to || to + Long.BYTES > ascii.length) {
            return Double.NaN;
        }
        // Without a branch, as noise makes the sign unpredictable.
        int minuses = ((ascii[from] ^ '-') - 1) >>> 31;
        int length = to - from - minuses;
        if (length > MOST_LONG_DIGITS || length == 0 || (length == 1 && ascii[to - 1] == mark)) {
            return Double.NaN;
        }
        long digits = 0;
        int decimals = -1;
        // The first word takes the odd characters, so that the others are full.
        int count = ((length - 1) & (Long.BYTES - 1)) + 1;
        int at = from + minuses;
        do {
            long figures = Words.figuresAt(ascii, at, count);
            long others = Words.nonDigits(figures);
            at += count;
            if (others == 0) {
                digits = 100_000_000 * digits + Words.number(figures);
            } else if (decimals < 0 && Words.isOnly(figures, others, mark)) {
                digits = 10_000_000 * digits + Words.number(Words.without(figures, others));
                decimals = to - at + Long.BYTES - 1 - Words.first(others);
            } else {
                return Double.NaN;
            }
            count = Long.BYTES;
        } while (at < to);
        return digits > 1L << 53 ? Double.NaN : (double) digits / TENS[Math.max(0, decimals)] * (1 - 2 * minuses);
    }

    /** The finite number in a cell, or NaN. */
    public double parse(String cell) {
        String text = cell.replace('−', '-');
        if (!isPlain(text)) {
            if (!grouped.matcher(text).matches()) {
                return Double.NaN;
            }
            text = text.replaceAll("[ '’\u202f" + grouping + "]", "");
        }
        try {
            double value = NumberInput.parseDouble(text.replace(mark, '.'), /* useFastParser= */ true);
            return Double.isFinite(value) ? value : Double.NaN;
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    /** The parser alone would take "1d", "0x1p3" and "Infinity". */
    private boolean isPlain(String text) {
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            if ((next < '0' || next > '9') && next != mark && "+-eE".indexOf(next) < 0) {
                return false;
            }
        }
        return true;
    }

    /** A number as such a file writes it. */
    public String example() {
        return "3" + mark + "75";
    }
}
