package cellfarm.orchestrator.api;

import cellfarm.core.message.Json;
import cellfarm.schema.access.AuditTrail;
import cellfarm.schema.access.Identity;
import cellfarm.schema.thread.Daemons;
import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts calls in the audit trail, whatever their route. What the database cannot take now is kept until it can. */
final class Auditor implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Auditor.class);
    private static final String ANSWER = "answer";
    private static final Pattern HOST = Pattern.compile("(\\w+://)(?:[^/?#]*@)?([^/?#]*)");
    private static final int MAX_WAITING = 10_000;
    private static final int MAX_DETAILS = 20;
    private static final int MAX_DETAIL_CHARS = 200;
    private static final int MAX_DEPTH = 2;
    private static final long RETRY_MILLIS = 1000;
    private static final long CLOSE_WITHIN_S = 3;

    private final AuditTrail trail;
    /** Neither stored nor logged yet. */
    private final Set<AuditTrail.Call> unrecorded = ConcurrentHashMap.newKeySet();

    private final ThreadPoolExecutor writer = new ThreadPoolExecutor(
            1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_WAITING), Daemons.named("cellfarm audit"));

    Auditor(AuditTrail trail) {
        this.trail = trail;
    }

    static AuditTrail.Call callOf(RoutingContext exchange, Identity caller) {
        String route = exchange.normalizedPath().substring(HttpApi.ROOT.length());
        String query = exchange.request().query();
        String action = exchange.request().method() + " " + route + (query == null ? "" : "?" + query);
        return AuditTrail.Call.begun(caller, addressOf(exchange), action);
    }

    static String addressOf(RoutingContext exchange) {
        return exchange.request().remoteAddress().hostAddress();
    }

    /** Lets the entry name what the call made. Of an answer, only its {@code id} is kept. */
    static void noteAnswer(RoutingContext exchange, byte[] json) {
        exchange.put(ANSWER, json);
    }

    static Optional<byte[]> answerOf(RoutingContext exchange) {
        return Optional.ofNullable(exchange.get(ANSWER));
    }

    /** Blocks until the call is stored. */
    AuditTrail.Call begin(AuditTrail.Call call) {
        trail.write(call);
        return call;
    }

    /** Writes the call, with its outcome, once the exchange ends. Never blocks. */
    void follow(RoutingContext exchange, AuditTrail.Call call) {
        exchange.addEndHandler(end -> writeLater(call.ended(
                details(exchange),
                end.succeeded() ? Integer.valueOf(exchange.response().getStatusCode()) : null)));
    }

    @Override
    public void close() {
        writer.shutdown();
        try {
            if (!writer.awaitTermination(CLOSE_WITHIN_S, TimeUnit.SECONDS)) {
                writer.shutdownNow();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        logUnrecorded();
    }

    private void writeLater(AuditTrail.Call call) {
        unrecorded.add(call);
        try {
            writer.execute(() -> writeUntilStored(call));
        } catch (RejectedExecutionException e) {
            logUnrecorded();
        }
    }

    private void writeUntilStored(AuditTrail.Call call) {
        while (!Thread.currentThread().isInterrupted()) {
            try {
                trail.write(call);
                unrecorded.remove(call);
                return;
            } catch (RuntimeException e) {
                logUnrecorded();
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RETRY_MILLIS));
            }
        }
    }

    /** The log keeps them if this process dies before the database is back. */
    private void logUnrecorded() {
        for (AuditTrail.Call call : List.copyOf(unrecorded)) {
            if (unrecorded.remove(call)) {
                LOG.warn("The audit trail cannot take this call now: {}", Json.toText(call));
            }
        }
    }

    private static Map<String, String> details(RoutingContext exchange) {
        Map<String, String> details = new TreeMap<>();
        Buffer body = exchange.body().buffer();
        collect("", parse(body == null ? null : body.getBytes()), MAX_DEPTH, details);
        JsonNode id = parse(exchange.get(ANSWER)).path("id");
        if (id.isValueNode()) {
            details.put("id", id.asText());
        }
        return details;
    }

    /** The short values near the top of a body: names and numbers, but no file's text. */
    private static void collect(String prefix, JsonNode object, int depth, Map<String, String> details) {
        for (Map.Entry<String, JsonNode> field : object.properties()) {
            String name = prefix + field.getKey();
            JsonNode value = field.getValue();
            if (details.size() >= MAX_DETAILS || name.length() > MAX_DETAIL_CHARS) {
                return;
            }
            if (value.isObject()) {
                if (depth > 1) {
                    collect(name + ".", value, depth - 1, details);
                }
            } else {
                String text = value.isTextual() ? value.asText() : value.toString();
                if (text.length() <= MAX_DETAIL_CHARS && text.indexOf('\n') < 0) {
                    // The rest of a webhook's address is often its password.
                    details.put(name, name.equals("url") ? hostOf(text) : text);
                }
            }
        }
    }

    private static String hostOf(String url) {
        Matcher host = HOST.matcher(url);
        return host.lookingAt() ? host.group(1) + host.group(2) : "";
    }

    private static JsonNode parse(byte @Nullable [] json) {
        try {
            return json == null ? Json.MAPPER.missingNode() : Json.read(json, JsonNode.class);
        } catch (IllegalArgumentException e) {
            return Json.MAPPER.missingNode();
        }
    }
}
