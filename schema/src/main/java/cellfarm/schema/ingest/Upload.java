package cellfarm.schema.ingest;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.ExplainedException;
import cellfarm.schema.Stored;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Another cycler's file, to become a run of a cell.
 *
 * @param name as its owner knows it
 * @param options how to read it, where its content does not tell
 * @param startedAt replaces the file's own date
 * @param sha256 of the file, to be asked once, when all of it has been read
 */
public record Upload(
        ArrivingFile content,
        String name,
        String cellId,
        CellType cellType,
        Map<String, String> options,
        @Nullable Instant startedAt,
        Supplier<byte[]> sha256) {
    public Upload(
            Path file,
            String name,
            String cellId,
            CellType cellType,
            Map<String, String> options,
            @Nullable Instant startedAt) {
        this(ArrivingFile.whole(file), name, cellId, cellType, options, startedAt, () -> sha256Of(file, name));
    }

    public Path file() {
        return content.path();
    }

    private static byte[] sha256Of(Path file, String name) {
        try {
            return Stored.sha256(file);
        } catch (IOException e) {
            throw new ExplainedException(name + " cannot be read: " + e.getMessage(), e);
        }
    }

    /**
     * What became of it.
     *
     * @param unchanged the cell already had this test, as that run
     * @param replaced earlier imports that held a beginning of it, or the same file read differently
     */
    public record Outcome(
            long run,
            boolean unchanged,
            List<Long> replaced,
            String format,
            long samples,
            int spectra,
            List<String> warnings) {
        /** Of a cycler's file. */
        public Outcome(
                long run, boolean unchanged, List<Long> replaced, String format, long samples, List<String> warnings) {
            this(run, unchanged, replaced, format, samples, 0, warnings);
        }
    }
}
