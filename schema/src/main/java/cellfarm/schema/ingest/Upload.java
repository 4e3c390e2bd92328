package cellfarm.schema.ingest;

import cellfarm.core.cell.CellType;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Another cycler's file, to become a run of a cell.
 *
 * @param name as its owner knows it
 * @param options how to read it, where its content does not tell
 * @param startedAt replaces the file's own date
 * @param sha256 of the file, if that was worked out as it arrived
 */
@SuppressWarnings("ArrayRecordComponent") // A digest, passed on and never compared.
public record Upload(
        Path file,
        String name,
        String cellId,
        CellType cellType,
        Map<String, String> options,
        @Nullable Instant startedAt,
        byte @Nullable [] sha256) {
    public Upload(
            Path file,
            String name,
            String cellId,
            CellType cellType,
            Map<String, String> options,
            @Nullable Instant startedAt) {
        this(file, name, cellId, cellType, options, startedAt, null);
    }

    public Upload withSha256(byte[] digest) {
        return new Upload(file, name, cellId, cellType, options, startedAt, digest);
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
