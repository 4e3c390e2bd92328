package cellfarm.analysis.importing;

import cellfarm.analysis.cycler.CyclerFile;
import cellfarm.analysis.cycler.Point;
import cellfarm.analysis.cycler.ReadOptions;
import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import cellfarm.schema.ingest.ImportedRun;
import cellfarm.schema.ingest.Upload;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;

/** Stores a file in one transaction, so that a failure leaves nothing behind. */
public final class Importer {
    private final Upload upload;
    private final CyclerFile file;
    private final MessageDigest points = Stored.newSha256();
    private final ByteBuffer bytes = ByteBuffer.allocate(1024 * 3 * Float.BYTES);
    private final List<ImportedRun.Earlier> beginnings = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private long samples;

    private Importer(Upload upload, CyclerFile file) {
        this.upload = upload;
        this.file = file;
    }

    /** Throws {@link BadInputException}, which names the file as its owner knows it. */
    public static Upload.Outcome store(Database database, Upload upload, DoubleConsumer progress) {
        try (CyclerFile file = CyclerFile.open(upload.content(), new ReadOptions(upload.options()))) {
            Importer importer = new Importer(upload, file.reportingTo(progress));
            importer.requireFittingVoltage();
            byte[] digest = upload.sha256().get();
            return database.jdbi().inTransaction(sql -> importer.store(sql, digest));
        } catch (BadInputException e) {
            throw new BadInputException(upload.name(), e.problems());
        }
    }

    private void requireFittingVoltage() {
        CellType type = upload.cellType();
        double largestV = file.largestVoltageV();
        if (largestV > 1.3 * type.limits().maxVoltageV()
                || largestV < 0.7 * type.limits().minVoltageV()) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "its highest voltage, %.3f V, is not that of %s; check the cell, its type and --voltage-unit",
                    largestV,
                    type.name()));
        }
    }

    private Upload.Outcome store(Handle sql, byte[] fileSha256) {
        List<ImportedRun.Earlier> earlier = ImportedRun.earlier(sql, upload.cellId());
        ImportedRun run = new ImportedRun(sql, upload.cellId(), upload.cellType(), upload.name());
        Transcription transcription = new Transcription(run, file, upload.cellType(), startedAt(sql));
        Deque<ImportedRun.Earlier> byLength = earlier.stream()
                .filter(one -> one.samples() > 0)
                .sorted(Comparator.comparingLong(ImportedRun.Earlier::samples))
                .collect(Collectors.toCollection(ArrayDeque::new));
        warnings.addAll(run.writeWhile(() -> file.read(point -> {
            transcription.add(point);
            digest(point, byLength);
        })));
        transcription.finish();
        Optional<ImportedRun.Earlier> same =
                beginnings.stream().filter(one -> one.samples() == samples).findFirst();
        if (same.isPresent()) {
            sql.rollback();
            return new Upload.Outcome(same.get().runId(), true, List.of(), file.format(), samples, List.of());
        }
        List<Long> replaced = earlier.stream()
                .filter(one -> beginnings.contains(one) || Arrays.equals(one.fileSha256(), fileSha256))
                .map(ImportedRun.Earlier::runId)
                .toList();
        replaced.forEach(runId -> ImportedRun.delete(sql, runId));
        run.overlapping()
                .forEach(other -> warnings.add(
                        "its dates overlap those of run " + other + " of this cell, so cycles may be counted twice"));
        run.describe(upload.name(), file.format(), fileSha256, pointsSha256(), warnings);
        return new Upload.Outcome(run.id(), false, replaced, file.format(), samples, List.copyOf(warnings));
    }

    private Instant startedAt(Handle sql) {
        return Optional.ofNullable(upload.startedAt()).or(file::startedAt).orElseGet(() -> {
            Optional<Instant> lastEnd = ImportedRun.lastEnd(sql, upload.cellId());
            warnings.add("it has no dates, so it is taken to "
                    + (lastEnd.isPresent() ? "follow the cell's latest run" : "have ended now")
                    + "; --started-at gives its date");
            return lastEnd.orElseGet(() -> Instant.now().minusSeconds((long) file.durationS()));
        });
    }

    private void digest(Point point, Deque<ImportedRun.Earlier> byLength) {
        if (!bytes.hasRemaining()) {
            points.update(bytes.flip());
            bytes.clear();
        }
        bytes.putFloat((float) point.timeS())
                .putFloat((float) point.voltageV() + 0f)
                .putFloat((float) point.currentA() + 0f);
        samples++;
        while (!byLength.isEmpty() && byLength.getFirst().samples() == samples) {
            ImportedRun.Earlier one = byLength.remove();
            if (Arrays.equals(one.pointsSha256(), pointsSha256())) {
                beginnings.add(one);
            }
        }
    }

    /** Of the points so far. */
    private byte[] pointsSha256() {
        try {
            MessageDigest copy = (MessageDigest) points.clone();
            copy.update(bytes.duplicate().flip());
            return copy.digest();
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException("SHA-256 can be cloned", e);
        }
    }
}
