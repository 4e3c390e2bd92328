package cellfarm.analysis.table;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.TextDecoding;
import cellfarm.schema.ingest.ArrivingFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A file's lines as places in blocks of bytes, so that none is copied. UTF-16 is turned into UTF-8; all else is as written. */
final class ByteLines {
    static final int LONGEST_BYTES = 1 << 20;
    private static final int BLOCK_BYTES = 1 << 16;
    private static final byte DOS_END_OF_FILE = 0x1A;

    @FunctionalInterface
    interface Sink {
        /** The block never changes, so it may be kept. The share is of the file. False to stop. */
        boolean accept(int number, byte[] block, int from, int to, double share);
    }

    private ByteLines() {}

    static void forEach(ArrivingFile content, boolean isWide, Sink sink) {
        Path file = content.path();
        try (InputStream bytes = content.open();
                Reader wide = isWide ? TextDecoding.open(bytes, file.toString()) : null) {
            double sizeBytes = Math.max(1, content.sizeBytes() / (isWide ? 2.0 : 1));
            byte[] rest = {};
            long done = 0;
            int number = 0;
            boolean afterCarriage = false;
            for (byte[] block = extended(rest, bytes, wide);
                    block.length > rest.length;
                    block = extended(rest, bytes, wide)) {
                int from = 0;
                for (int at = lineEnd(block, rest.length); at < block.length; at = lineEnd(block, from)) {
                    boolean isSecondHalf = afterCarriage && at == from && block[at] == '\n';
                    if (!isSecondHalf
                            && !sink.accept(++number, block, from, at, Math.min(1, (double) (done + at) / sizeBytes))) {
                        return;
                    }
                    afterCarriage = block[at] == '\r';
                    from = at + 1;
                }
                done += from;
                rest = Arrays.copyOfRange(block, from, block.length);
                if (rest.length > LONGEST_BYTES) {
                    throw new BadInputException(
                            file.toString(),
                            number + 1,
                            "this line has over " + LONGEST_BYTES
                                    + " characters; if the file is the cycler's own binary one, export it as text");
                }
            }
            sink.accept(number + 1, rest, 0, dropEndOfFile(rest), 1);
        } catch (IOException e) {
            throw TextTable.unreadable(file, e);
        }
    }

    /** The unfinished line, and after it the file's next bytes. */
    private static byte[] extended(byte[] rest, InputStream bytes, @Nullable Reader wide) throws IOException {
        if (wide == null) {
            byte[] block = Arrays.copyOf(rest, rest.length + BLOCK_BYTES);
            int count = bytes.readNBytes(block, rest.length, BLOCK_BYTES);
            return count == BLOCK_BYTES ? block : Arrays.copyOf(block, rest.length + count);
        }
        char[] text = new char[BLOCK_BYTES + 1];
        int count = Math.max(0, wide.read(text, 0, BLOCK_BYTES));
        if (count > 0 && Character.isHighSurrogate(text[count - 1])) {
            count += Math.max(0, wide.read(text, count, 1));
        }
        byte[] more = new String(text, 0, count).getBytes(StandardCharsets.UTF_8);
        byte[] block = Arrays.copyOf(rest, rest.length + more.length);
        System.arraycopy(more, 0, block, rest.length, more.length);
        return block;
    }

    /** The block's length when no line ends in the rest of it. */
    private static int lineEnd(byte[] block, int from) {
        int at = from;
        for (; at <= block.length - Long.BYTES; at += Long.BYTES) {
            long word = Words.at(block, at);
            long ends = Words.matches(word, '\n') | Words.matches(word, '\r');
            if (ends != 0) {
                return at + Words.first(ends);
            }
        }
        while (at < block.length && block[at] != '\n' && block[at] != '\r') {
            at++;
        }
        return at;
    }

    /** Returns the length that is left. */
    private static int dropEndOfFile(byte[] line) {
        int length = 0;
        for (byte character : line) {
            if (character != DOS_END_OF_FILE) {
                line[length++] = character;
            }
        }
        return length;
    }
}
