package cellfarm.analysis.record;

import cellfarm.core.input.ExplainedException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Records that are written once and read back in order. The last page stays in memory, and those before it go to a
 * temporary file. It only saves work, so a lack of room is no error: it then keeps nothing, and says so.
 */
public final class ScratchFile implements AutoCloseable {
    private static final int PAGE_BYTES = 1 << 18;
    /** Left to others, such as a journal or a database on the same disk. */
    private static final long SPARED_BYTES = 1L << 30;

    private static final int PAGES_BETWEEN_LOOKS = 64;

    private final Path folder;
    private final ByteBuffer page = newPage().position(Integer.BYTES);
    private @Nullable FileChannel file;
    private long pages;
    private boolean isWhole = true;

    public ScratchFile() {
        this(Path.of(System.getProperty("java.io.tmpdir")));
    }

    ScratchFile(Path folder) {
        this.folder = folder;
    }

    /** The buffer to put a record of at most so many bytes in. */
    public ByteBuffer roomFor(int bytes) {
        if (page.remaining() < bytes) {
            try {
                if (isWhole) {
                    writePage();
                }
            } catch (IOException e) {
                close();
            }
            page.clear().position(Integer.BYTES);
        }
        return page;
    }

    private void writePage() throws IOException {
        if (pages++ % PAGES_BETWEEN_LOOKS == 0 && folder.toFile().getUsableSpace() < SPARED_BYTES) {
            throw new IOException("the disk is nearly full");
        }
        if (file == null) {
            file = FileChannel.open(
                    Files.createTempFile(folder, "cellfarm-record", ".bin"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        }
        // A page begins with the place where its records end.
        for (page.putInt(0, page.position()).clear(); page.hasRemaining(); ) {
            file.write(page);
        }
    }

    /** Whether every record can be read back. */
    public boolean isWhole() {
        return isWhole;
    }

    /** Gives buffers of whole records. */
    public void forEachPage(Consumer<ByteBuffer> consumer) {
        if (!isWhole) {
            throw new IllegalStateException("the records were not kept");
        }
        FileChannel written = file;
        if (written != null) {
            ByteBuffer read = newPage();
            for (long number = 0; number < pages; number++) {
                readPage(written, number, read.clear());
                consumer.accept(read.limit(read.getInt(0)).position(Integer.BYTES));
            }
        }
        consumer.accept(page.duplicate().order(page.order()).flip().position(Integer.BYTES));
    }

    private static void readPage(FileChannel file, long number, ByteBuffer into) {
        try {
            while (into.hasRemaining()) {
                if (file.read(into, number * PAGE_BYTES + into.position()) < 0) {
                    throw new EOFException("it ends early");
                }
            }
        } catch (IOException e) {
            throw new ExplainedException("a temporary file cannot be read back: " + e.getMessage(), e);
        }
    }

    private static ByteBuffer newPage() {
        return ByteBuffer.allocate(PAGE_BYTES).order(ByteOrder.nativeOrder());
    }

    @Override
    public void close() {
        FileChannel open = file;
        file = null;
        isWhole = false;
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException e) {
            throw new ExplainedException("a temporary file cannot be removed: " + e.getMessage(), e);
        }
    }
}
