package cellfarm.analysis.table;

import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cells of an ordinary line, as {@link Separator#split} gives them, kept as places in the line. Most cells of a long
 * file are read as numbers or not at all, and so never become strings.
 */
final class PlainCells extends AbstractList<String> {
    private static final int LONGEST_LINE = 1 << 14;
    /** A bit for the quote and for each ASCII character that is white space. */
    private static final long PADDING = IntStream.rangeClosed(0, '"')
            .filter(character -> character == '"' || Character.isWhitespace(character))
            .mapToLong(character -> 1L << character)
            .sum();

    private final byte[] ascii;
    /** Where the line begins in {@link #ascii}, which holds other lines too. */
    private final int origin;

    private final int length;
    /** From the origin: the separator before each cell, and the one after the last. */
    private short[] edges = new short[24];

    private int size;

    private PlainCells(byte[] ascii, int from, int to) {
        this.ascii = ascii;
        origin = from;
        length = to - from;
        edges[0] = -1;
    }

    /** Null unless the line is short and in ASCII, and its quotes only enclose whole cells. */
    static @Nullable PlainCells of(byte[] block, int from, int to, char separator) {
        if (to - from > LONGEST_LINE) {
            return null;
        }
        PlainCells cells = new PlainCells(block, from, to);
        return cells.splitUnquoted(separator) || cells.splitQuoted(separator) ? cells : null;
    }

    private boolean splitUnquoted(char separator) {
        int end = origin + length;
        int at = origin;
        for (; at <= end - Long.BYTES; at += Long.BYTES) {
            long word = Words.at(ascii, at);
            if ((Words.beyondAscii(word) | Words.matches(word, '"')) != 0) {
                return false;
            }
            for (long found = Words.matches(word, separator); found != 0; found &= found - 1) {
                endCell(at + Words.first(found));
            }
        }
        for (; at < end; at++) {
            if (ascii[at] < 0 || ascii[at] == '"') {
                return false;
            } else if (ascii[at] == separator) {
                endCell(at);
            }
        }
        endCell(end);
        return true;
    }

    private boolean splitQuoted(char separator) {
        size = 0;
        int end = origin + length;
        int quotes = 0;
        for (int at = origin; at <= end; at++) {
            if (at == end || (ascii[at] == separator && quotes != 1)) {
                if (quotes > 0 && (quotes != 2 || ascii[edge(size) + 1] != '"' || ascii[at - 1] != '"')) {
                    return false;
                }
                endCell(at);
                quotes = 0;
            } else if (ascii[at] == '"') {
                quotes++;
            } else if (ascii[at] < 0) {
                return false;
            }
        }
        // As the CSV parser's rows are tidied.
        while (size > 0 && initial(size - 1) < 0) {
            size--;
        }
        return true;
    }

    private void endCell(int at) {
        if (++size == edges.length) {
            edges = Arrays.copyOf(edges, 2 * size);
        }
        edges[size] = (short) (at - origin);
    }

    byte[] block() {
        return ascii;
    }

    /** In the {@link #block}: the separator before a cell. */
    int edge(int index) {
        return origin + edges[index];
    }

    private int start(int column) {
        int start = edge(column) + 1;
        while (start < edge(column + 1) && isPadding(ascii[start])) {
            start++;
        }
        return start;
    }

    private int end(int column, int start) {
        int end = edge(column + 1);
        while (end > start && isPadding(ascii[end - 1])) {
            end--;
        }
        return end;
    }

    private static boolean isPadding(byte character) {
        return character <= '"' && (PADDING >>> character & 1) != 0;
    }

    /** A cell's first character, or -1 when it is empty. */
    int initial(int column) {
        int start = start(column);
        return start == edge(column + 1) ? -1 : ascii[start];
    }

    double number(int column, DecimalMark mark) {
        double unpadded = mark.parseQuickly(ascii, edge(column) + 1, edge(column + 1));
        return Double.isNaN(unpadded) ? paddedNumber(column, mark) : unpadded;
    }

    private double paddedNumber(int column, DecimalMark mark) {
        int start = start(column);
        return mark.parse(ascii, start, end(column, start));
    }

    boolean holds(int column, String text) {
        int start = start(column);
        boolean isSame = end(column, start) - start == text.length();
        for (int at = 0; isSame && at < text.length(); at++) {
            isSame = ascii[start + at] == text.charAt(at);
        }
        return isSame;
    }

    int characters() {
        return length;
    }

    @Override
    public String get(int column) {
        int start = start(Objects.checkIndex(column, size));
        return new String(ascii, start, end(column, start) - start, StandardCharsets.ISO_8859_1);
    }

    @Override
    public int size() {
        return size;
    }
}
