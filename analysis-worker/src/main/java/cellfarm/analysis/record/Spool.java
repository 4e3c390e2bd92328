package cellfarm.analysis.record;

import cellfarm.analysis.impedance.SampleSource;
import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a source's samples in a temporary file, 24 bytes each, so that text is parsed once however many passes follow.
 * Where there is no room for that, every pass reads the source.
 */
public final class Spool implements SampleSource, AutoCloseable {
    private static final int SAMPLE_BYTES = 3 * Double.BYTES;
    private static final int BUFFER_BYTES = 4096 * SAMPLE_BYTES;

    private final SampleSource source;
    private @Nullable FileChannel file;
    private boolean tried;

    public Spool(SampleSource source) {
        this.source = source;
    }

    @Override
    public void forEach(Sink sink) {
        if (!tried) {
            tried = true;
            try {
                fill();
            } catch (IOException | NoRoom e) {
                close();
            } catch (RuntimeException e) {
                close();
                throw e;
            }
        }
        if (file == null) {
            source.forEach(sink);
        } else {
            replay(file, sink);
        }
    }

    private void fill() throws IOException {
        FileChannel opened = FileChannel.open(
                Files.createTempFile("cellfarm-record", ".bin"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        file = opened;
        ByteBuffer buffer = newBuffer();
        source.forEach((timeS, voltageV, currentA) -> {
            if (!buffer.putDouble(timeS).putDouble(voltageV).putDouble(currentA).hasRemaining()) {
                drain(buffer, opened);
            }
        });
        drain(buffer, opened);
    }

    private static void drain(ByteBuffer buffer, FileChannel file) {
        try {
            for (buffer.flip(); buffer.hasRemaining(); ) {
                file.write(buffer);
            }
            buffer.clear();
        } catch (IOException e) {
            // Not an UncheckedIOException, which the reader of the source would take for a fault of its own file.
            throw new NoRoom(e);
        }
    }

    private static void replay(FileChannel file, Sink sink) {
        ByteBuffer buffer = newBuffer();
        try {
            for (long position = 0; position < file.size(); buffer.compact()) {
                position += file.read(buffer, position);
                for (buffer.flip(); buffer.remaining() >= SAMPLE_BYTES; ) {
                    sink.accept(buffer.getDouble(), buffer.getDouble(), buffer.getDouble());
                }
            }
        } catch (IOException e) {
            throw new ExplainedException("a temporary file cannot be read back: " + e.getMessage(), e);
        }
    }

    private static ByteBuffer newBuffer() {
        return ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.nativeOrder());
    }

    @Override
    public void close() {
        FileChannel open = file;
        file = null;
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException e) {
            throw new ExplainedException("a temporary file cannot be removed: " + e.getMessage(), e);
        }
    }

    private static final class NoRoom extends RuntimeException {
        private static final long serialVersionUID = 1L;

        NoRoom(IOException cause) {
            super(cause);
        }
    }
}
