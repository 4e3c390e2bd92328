package cellfarm.orchestrator.api;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import cellfarm.schema.ingest.ArrivingFile;
import cellfarm.schema.ingest.Upload;
import cellfarm.schema.queue.Cells;
import io.vertx.core.Future;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes cyclers' and analysers' files. A long one that comes alone is read as it arrives; others go to disk and wait their turn. */
final class ImportRoutes {
    private static final Logger LOG = LoggerFactory.getLogger(ImportRoutes.class);
    private static final long MOST_BYTES = 16L << 30;
    static final int MOST_UNDER_WAY = 16;
    /** More than any reader looks at to learn a file's layout. */
    private static final long BEGINNING_BYTES = 16 << 20;

    /** Where less would be left, a file's numbers may not be kept, so its text must be. */
    private static final long SPARE_BYTES = 2L << 30;

    private static final int REMEMBERED = 1000;
    private static final Set<String> OWN_PARAMETERS = Set.of("cell", "file_name", "started_at");

    private enum State {
        READING,
        DONE,
        REFUSED,
        FAILED
    }

    private record Status(UUID id, State state, double progress, Upload.@Nullable Outcome outcome, String detail) {}

    private final Database database;
    private final Analyses analyses;
    private final Workers workers;
    private final Workers receiving;
    private final Workers importing;
    private final Semaphore room = new Semaphore(MOST_UNDER_WAY);
    private final Map<UUID, Status> statuses = new LinkedHashMap<>();

    ImportRoutes(Database database, Analyses analyses, Workers workers, Workers receiving, Workers importing) {
        this.database = database;
        this.analyses = analyses;
        this.workers = workers;
        this.receiving = receiving;
        this.importing = importing;
    }

    /** Before the handler that holds bodies in memory. */
    void installUpload(Router router, Validation validation) {
        router.post(HttpApi.ROOT + "/imports").handler(validation).handler(this::receive);
    }

    void install(Router router) {
        workers.answer(router.get(HttpApi.ROOT + "/imports/:id"), request -> find(request.path("id")));
    }

    private void receive(RoutingContext exchange) {
        Request request = new Request(exchange);
        long bytes = request.contentLength(MOST_BYTES);
        if (!room.tryAcquire()) {
            throw new Refusal(429, MOST_UNDER_WAY + " files are being imported; try again later");
        }
        boolean isAlone = room.availablePermits() == MOST_UNDER_WAY - 1;
        ArrivingBody body = new ArrivingBody(exchange, bytes);
        receiving
                .call(() -> begin(request, body, bytes, isAlone))
                .onSuccess(upload -> carryOn(exchange, body, upload))
                .onFailure(refusal -> {
                    room.release();
                    body.close();
                    exchange.fail(refusal);
                });
    }

    private void carryOn(RoutingContext exchange, ArrivingBody body, Upload upload) {
        Status status = note(new Status(UUID.randomUUID(), State.READING, 0, null, ""));
        boolean isArriving = !upload.content().isWhole();
        // Not on the importing thread, where a slow sender would hold up everyone.
        Future<Status> stored = (isArriving ? receiving : importing).call(() -> store(status.id(), upload));
        stored.onComplete(done -> {
            body.close();
            upload.file().toFile().delete();
            room.release();
        });
        body.ended().onFailure(exchange::fail).onSuccess(received -> {
            if (isArriving) {
                // Files without dates follow each other, so none that is sent later may overtake this one.
                importing.call(stored.toCompletionStage().toCompletableFuture()::get);
            }
            Auditor.noteAnswer(exchange, Json.toBytes(status));
            exchange.response()
                    .setStatusCode(202)
                    .putHeader("Content-Type", "application/json")
                    .end(Json.toText(status));
        });
    }

    private Upload begin(Request request, ArrivingBody body, long bytes, boolean isAlone) throws IOException {
        String cell =
                request.text("cell").orElseThrow(() -> new BadInputException("say whose file this is, with ?cell=ID"));
        CellType type = CellRoutes.typeOf(new Cells(database), cell);
        Map<String, String> options = new TreeMap<>();
        request.names().stream()
                .filter(name ->
                        !OWN_PARAMETERS.contains(name) && request.text(name).isPresent())
                .forEach(name ->
                        options.put(name.replace('_', '-'), request.text(name).orElse("")));
        Instant startedAt;
        try {
            startedAt = request.text("started_at")
                    .map(text -> OffsetDateTime.parse(text).toInstant())
                    .orElse(null);
        } catch (DateTimeParseException e) {
            throw new BadInputException("started_at must be like 2026-01-31T12:00:00Z");
        }
        long spareBytes = Files.getFileStore(Path.of(System.getProperty("java.io.tmpdir")))
                        .getUsableSpace()
                - 2 * bytes;
        if (spareBytes < 0) {
            throw new Refusal(507, "the orchestrator's temporary folder has no room for this file");
        }
        String name = request.text("file_name").orElse("file").replaceAll("\\p{Cc}", "?");
        MessageDigest digest = Stored.newSha256();
        Path file = Files.createTempFile("cellfarm-import", null);
        try {
            ArrivingFile content = ArrivingFile.begin(
                    file,
                    new DigestInputStream(body, digest),
                    bytes,
                    isAlone && spareBytes > SPARE_BYTES ? BEGINNING_BYTES : bytes);
            return new Upload(content, name, cell, type, options, startedAt, digest::digest);
        } catch (IOException | RuntimeException e) {
            Files.deleteIfExists(file);
            throw e;
        }
    }

    private Status store(UUID id, Upload upload) {
        double[] told = {0};
        try {
            Upload.Outcome outcome = analyses.store(database, upload, share -> {
                if (share > told[0] + 0.005) {
                    told[0] =
                            note(new Status(id, State.READING, share, null, "")).progress();
                }
            });
            return note(new Status(id, State.DONE, 1, outcome, ""));
        } catch (BadInputException e) {
            return note(new Status(id, State.REFUSED, 1, null, String.valueOf(e.getMessage())));
        } catch (ArrivingFile.Unavailable e) {
            return note(new Status(id, State.FAILED, 1, null, String.valueOf(e.getMessage())));
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.error("cannot import {}", upload.name(), e);
            return note(new Status(
                    id,
                    State.FAILED,
                    1,
                    null,
                    "the import failed and nothing was stored; the orchestrator's log says why"));
        }
    }

    private synchronized Status note(Status status) {
        statuses.put(status.id(), status);
        if (statuses.size() > REMEMBERED) {
            statuses.values().stream()
                    .filter(old -> old.state() != State.READING)
                    .findFirst()
                    .ifPresent(old -> statuses.remove(old.id()));
        }
        return status;
    }

    private synchronized Status find(String id) {
        return statuses.values().stream()
                .filter(status -> status.id().toString().equals(id))
                .findFirst()
                .orElseThrow(
                        () -> new Refusal(
                                404,
                                "this orchestrator knows no such import; after a restart, import the file again, which is harmless"));
    }
}
