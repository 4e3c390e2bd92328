package cellfarm.cli.storage;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Json;
import cellfarm.core.sample.Chunk;
import cellfarm.orchestrator.export.BdfExport;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import cellfarm.schema.report.Recordings;
import cellfarm.schema.report.Recordings.Recording;
import cellfarm.schema.report.Recordings.StoredChunk;
import cellfarm.schema.storage.Archives;
import cellfarm.schema.storage.Archives.Archived;
import cellfarm.schema.storage.Archives.NumberedChunk;
import cellfarm.schema.storage.DurableFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Moves a run's samples to a file and back. No file is ever deleted, since a backup may refer to it. */
final class Archiver {
    private static final int CHUNKS_A_PAGE = 64;

    private final Archives archives;
    private final Recordings recordings;

    Archiver(Database database) {
        archives = new Archives(database);
        recordings = new Recordings(database);
    }

    /** The samples leave the database only after the file is on the disk, and every value in it has been compared. */
    Archived archive(long runId, Path folder) {
        Recording recording = recordings.find(runId, Long.MAX_VALUE).orElseThrow();
        String stem =
                "run-" + runId + "-" + BdfExport.fileName(recording.cell()).replaceFirst("\\.bdf\\.csv$", "");
        try (DurableFile samples = new DurableFile(folder.resolve(stem))) {
            SampleFile.write(samples.partial(), new Pages(recording));
            String sha256 = sha256(samples.partial());
            // With its checksum in its name, it cannot replace another farm's file of the same run and cell.
            String name = stem + "-" + sha256.substring(0, 12);
            Path file = folder.resolve(name + ".parquet");
            samples.partial().toFile().setReadable(true, false);
            samples.publishAs(file);
            compare(recording, file);
            try (DurableFile description = new DurableFile(folder.resolve(name + ".json"))) {
                Json.MAPPER
                        .writerWithDefaultPrettyPrinter()
                        .writeValue(description.partial().toFile(), recording);
                description.partial().toFile().setReadable(true, false);
                description.publish();
            }
            Archived archived = new Archived(runId, folder.toString(), name + ".parquet", Files.size(file), sha256);
            archives.dropSamples(archived, recording.throughSequence());
            return archived;
        } catch (IOException e) {
            throw new ExplainedException(
                    "cannot archive run " + runId + " in " + folder + ": " + DurableFile.causeOf(e)
                            + ". Its samples stay in the database",
                    e);
        }
    }

    void bringBack(Archived archived, @Nullable Path folder) {
        Path file = intactFile(archived, folder);
        try (SampleFile chunks = new SampleFile(file)) {
            archives.putBack(archived.run(), chunks);
        } catch (IOException e) {
            throw new ExplainedException("cannot read " + file + ": " + DurableFile.causeOf(e), e);
        }
    }

    /** The run's file, in the folder or else where it was written, once its checksum is tested. */
    static Path intactFile(Archived archived, @Nullable Path folder) {
        Path file = (folder != null ? folder : Path.of(archived.folder())).resolve(archived.fileName());
        try {
            if (!sha256(file).equals(archived.sha256())) {
                throw new BadInputException(
                        file.toString(), 0, "the file is damaged: its checksum does not match; use another copy");
            }
            return file;
        } catch (IOException e) {
            throw new BadInputException(
                    file.toString(), 0, DurableFile.causeOf(e) + "; mount its disk, or name its folder with --archive");
        }
    }

    private void compare(Recording recording, Path file) throws IOException {
        Pages stored = new Pages(recording);
        long samples = 0;
        try (SampleFile copies = new SampleFile(file)) {
            while (stored.hasNext() && copies.hasNext()) {
                StoredChunk original = stored.next();
                NumberedChunk copy = copies.next();
                if (copy.sequence() != original.sequence() || !isSame(copy.chunk(), original.chunk())) {
                    throw new IOException("record " + original.sequence() + " reads back changed");
                }
                samples += copy.chunk().size();
            }
            if (stored.hasNext() || copies.hasNext() || samples != recording.samples()) {
                throw new IOException("the file has " + samples + " of its " + recording.samples() + " samples");
            }
        }
    }

    private static boolean isSame(Chunk one, Chunk other) {
        return one.stepCount() == other.stepCount()
                && one.calibration().equals(other.calibration())
                && one.atFirst().equals(other.atFirst())
                && one.atLast().equals(other.atLast())
                && Arrays.equals(one.timesMicros(), other.timesMicros())
                && Arrays.equals(one.voltageCounts(), other.voltageCounts())
                && Arrays.equals(one.currentCounts(), other.currentCounts())
                && Arrays.deepEquals(one.temperatureCounts(), other.temperatureCounts());
    }

    private static String sha256(Path file) throws IOException {
        return HexFormat.of().formatHex(Stored.sha256(file));
    }

    /** A recording's chunks, with one page in memory. */
    private final class Pages implements Iterator<StoredChunk> {
        private final Recording recording;
        private Iterator<StoredChunk> page = Collections.emptyIterator();
        private long sequence;

        Pages(Recording recording) {
            this.recording = recording;
        }

        @Override
        public boolean hasNext() {
            if (!page.hasNext()) {
                try {
                    page = recordings.chunks(recording, sequence, CHUNKS_A_PAGE).iterator();
                } catch (IllegalArgumentException e) {
                    throw new ExplainedException(
                            "cannot archive run " + recording.run() + ": " + e.getMessage() + "; see 'cellfarm verify'",
                            e);
                }
            }
            return page.hasNext();
        }

        @Override
        public StoredChunk next() {
            StoredChunk chunk = page.next();
            sequence = chunk.sequence();
            return chunk;
        }
    }
}
