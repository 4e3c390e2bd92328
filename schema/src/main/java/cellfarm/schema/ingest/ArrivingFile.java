package cellfarm.schema.ingest;

import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * A file whose end may still be on its way. Its beginning is on disk. A reader that needs the rest only once takes it as
 * it comes, so that it is never written; any other has it kept first. One thread at a time.
 */
public final class ArrivingFile {
    /** The rest cannot be had, which is no fault of the file's or the program's. */
    public static final class Unavailable extends ExplainedException {
        private static final long serialVersionUID = 1L;

        Unavailable(String message) {
            super(message);
        }
    }

    private static final int PIECE_BYTES = 1 << 18;

    private final Path path;
    private long restBytes;
    private @Nullable InputStream rest;

    private ArrivingFile(Path path, @Nullable InputStream rest, long restBytes) {
        this.path = path;
        this.rest = rest;
        this.restBytes = restBytes;
    }

    public static ArrivingFile whole(Path path) {
        return new ArrivingFile(path, null, 0);
    }

    /** Writes the beginning to a file that is empty. The content must throw rather than end early. */
    public static ArrivingFile begin(Path path, InputStream content, long sizeBytes, long beginningBytes)
            throws IOException {
        ArrivingFile file = new ArrivingFile(path, content, sizeBytes);
        file.keep(Math.min(sizeBytes, beginningBytes));
        return file;
    }

    /** Holds only the beginning, unless the file {@link #isWhole}. */
    public Path path() {
        return path;
    }

    public boolean isWhole() {
        return restBytes == 0;
    }

    public long sizeBytes() throws IOException {
        return Files.size(path) + restBytes;
    }

    /** Waits for the rest, and adds it to the file. */
    public void keepWhole() {
        try {
            if (!isWhole()) {
                keep(restBytes);
            }
        } catch (IOException e) {
            throw new Unavailable("the file did not arrive whole: " + e.getMessage());
        }
    }

    /** All of it, from its first byte. Unless it is whole, only once. */
    public InputStream open() throws IOException {
        if (isWhole()) {
            return Files.newInputStream(path);
        }
        InputStream unread = unread();
        rest = null;
        return new SequenceInputStream(Files.newInputStream(path), unread);
    }

    private void keep(long bytes) throws IOException {
        InputStream unread = unread();
        byte[] piece = new byte[PIECE_BYTES];
        try (OutputStream out = Files.newOutputStream(path, StandardOpenOption.APPEND)) {
            for (long left = bytes; left > 0; ) {
                int count = unread.readNBytes(piece, 0, (int) Math.min(left, piece.length));
                if (count == 0) {
                    throw new IOException("it ends before its announced length");
                }
                out.write(piece, 0, count);
                left -= count;
                restBytes -= count;
            }
        }
    }

    private InputStream unread() {
        if (rest == null) {
            throw new Unavailable(
                    "a file that was read as it arrived is needed again, since the"
                            + " orchestrator's temporary folder had no room for its numbers; make room there, and send it again");
        }
        return rest;
    }
}
