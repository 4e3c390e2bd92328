package cellfarm.orchestrator.api;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import cellfarm.schema.ingest.Upload;
import cellfarm.schema.queue.Cells;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.OpenOptions;
import io.vertx.core.streams.Pipe;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

/** Takes cyclers' and analysers' files. The body is the file, which goes to disk as it comes and is read afterwards. */
final class ImportRoutes {
    private static final Logger LOG = LoggerFactory.getLogger(ImportRoutes.class);
    private static final long MOST_BYTES = 16L << 30;
    private static final int MOST_UNDER_WAY = 16;
    /** Lets the next pieces be received and hashed while the disk takes these. */
    private static final int UNWRITTEN_BYTES = 1 << 20;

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
    private final Workers importing;
    private final Semaphore room = new Semaphore(MOST_UNDER_WAY);
    private final Map<UUID, Status> statuses = new LinkedHashMap<>();

    ImportRoutes(Database database, Analyses analyses, Workers workers, Workers importing) {
        this.database = database;
        this.analyses = analyses;
        this.workers = workers;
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
        MessageDigest digest = Stored.newSha256();
        Pipe<Buffer> body = exchange.request().pipe();
        workers.call(() -> prepare(request, bytes))
                .onFailure(refusal -> {
                    room.release();
                    body.close();
                    exchange.fail(refusal);
                })
                .onSuccess(upload -> exchange.vertx()
                        .fileSystem()
                        .open(upload.file().toString(), new OpenOptions())
                        .compose(file ->
                                body.to(new DigestingStream(file.setWriteQueueMaxSize(UNWRITTEN_BYTES), digest)))
                        .onFailure(cutShort -> {
                            finish(upload);
                            exchange.fail(cutShort);
                        })
                        .onSuccess(received -> {
                            Status status = note(new Status(UUID.randomUUID(), State.READING, 0, null, ""));
                            importing
                                    .call(() -> store(status.id(), upload.withSha256(digest.digest())))
                                    .onComplete(done -> finish(upload));
                            Auditor.noteAnswer(exchange, Json.toBytes(status));
                            exchange.response()
                                    .setStatusCode(202)
                                    .putHeader("Content-Type", "application/json")
                                    .end(Json.toText(status));
                        }));
    }

    private Upload prepare(Request request, long bytes) throws IOException {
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
        if (Files.getFileStore(Path.of(System.getProperty("java.io.tmpdir"))).getUsableSpace() < 2 * bytes) {
            throw new Refusal(507, "the orchestrator's temporary folder has no room for this file");
        }
        Path file = Files.createTempFile("cellfarm-import", null);
        return new Upload(
                file,
                request.text("file_name").orElse("file").replaceAll("\\p{Cc}", "?"),
                cell,
                type,
                options,
                startedAt);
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

    private void finish(Upload upload) {
        upload.file().toFile().delete();
        room.release();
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
