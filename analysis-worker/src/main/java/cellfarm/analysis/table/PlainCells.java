package cellfarm.analysis.table;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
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
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long EACH_BYTE = 0x0101010101010101L;

    /** A bit for the quote and for each ASCII character that is white space. */
    private static final long PADDING = IntStream.rangeClosed(0, '"')
            .filter(character -> character == '"' || Character.isWhitespace(character))
            .mapToLong(character -> 1L << character)
            .sum();

    private final String line;
    private final byte[] ascii;
    /** The separator before each cell, and the one after the last. */
    private int[] edges = new int[28];

    private int size;

    private PlainCells(String line, byte[] ascii) {
        this.line = line;
        this.ascii = ascii;
        edges[0] = -1;
    }

    /** Null unless the line is short and in ASCII, and its quotes only enclose whole cells. */
    static @Nullable PlainCells of(String line, char separator) {
        byte[] bytes = line.getBytes(StandardCharsets.UTF_8);
        if (bytes.length != line.length() || bytes.length > LONGEST_LINE) {
            return null;
        }
        PlainCells cells = new PlainCells(line, bytes);
        if (line.indexOf('"') >= 0) {
            return cells.splitQuoted(separator) ? cells : null;
        }
        cells.split(separator);
        return cells;
    }

    /** Eight characters at a time: adding 127 leaves the top bit clear only in a byte that the separator made zero. */
    private void split(char separator) {
        int at = 0;
        for (; at <= ascii.length - Long.BYTES; at += Long.BYTES) {
            long differences = (long) WORDS.get(ascii, at) ^ (separator * EACH_BYTE);
            for (long found = ~(differences + 0x7F * EACH_BYTE) & (EACH_BYTE << 7); found != 0; found &= found - 1) {
                endCell(at + (Long.numberOfTrailingZeros(found) >> 3));
            }
        }
        for (; at < ascii.length; at++) {
            if (ascii[at] == separator) {
                endCell(at);
            }
        }
        endCell(ascii.length);
    }

    private boolean splitQuoted(char separator) {
        int quotes = 0;
        for (int at = 0; at <= ascii.length; at++) {
            if (at == ascii.length || (ascii[at] == separator && quotes != 1)) {
                if (quotes > 0 && (quotes != 2 || ascii[edges[size] + 1] != '"' || ascii[at - 1] != '"')) {
                    return false;
                }
                endCell(at);
                quotes = 0;
            } else if (ascii[at] == '"') {
                quotes++;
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
        edges[size] = at;
    }

    private int start(int column) {
        int start = edges[column] + 1;
        while (start < edges[column + 1] && isPadding(ascii[start])) {
            start++;
        }
        return start;
    }

    private int end(int column, int start) {
        int end = edges[column + 1];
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
        return start == edges[column + 1] ? -1 : ascii[start];
    }

    double number(int column, DecimalMark mark) {
        int start = start(column);
        return mark.parse(ascii, start, end(column, start));
    }

    boolean holds(int column, String text) {
        int start = start(column);
        return end(column, start) - start == text.length() && line.startsWith(text, start);
    }

    int characters() {
        return ascii.length;
    }

    @Override
    public String get(int column) {
        int start = start(Objects.checkIndex(column, size));
        return line.substring(start, end(column, start));
    }

    @Override
    public int size() {
        return size;
    }
}
