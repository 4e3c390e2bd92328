package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.access.Identity;
import cellfarm.schema.queue.Submissions;
import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A request's parameters and body, checked as they are read. */
final class Request {
    private static final int DEFAULT_PAGE = 100;
    private static final int LARGEST_PAGE = 500;
    /** About 300 years, which keeps sums of microseconds inside a long. */
    private static final double LONGEST_TIME_S = 1e10;

    private final RoutingContext exchange;

    Request(RoutingContext exchange) {
        this.exchange = exchange;
    }

    long runId() {
        return whole("the run", exchange.pathParam("run"), 0, Long.MAX_VALUE);
    }

    String channel() {
        return exchange.pathParam("channel");
    }

    String path(String name) {
        return withoutNul(name, exchange.pathParam(name));
    }

    Identity caller() {
        return Gate.caller(exchange);
    }

    /** Of the caller's token. */
    String secret() {
        return Gate.secret(exchange);
    }

    /** Null without the header Idempotency-Key. */
    Submissions.@Nullable Key idempotencyKey() {
        String key = exchange.request().getHeader("Idempotency-Key");
        return key == null ? null : new Submissions.Key(caller().id(), key, List.of(exchange.normalizedPath(), json()));
    }

    /** Whether the caller has hung up. */
    boolean isAbandoned() {
        return exchange.response().closed();
    }

    boolean flag(String name) {
        return text(name).filter("true"::equals).isPresent();
    }

    /** Of the query's parameters. */
    Set<String> names() {
        return exchange.queryParams().names();
    }

    long contentLength(long mostBytes) {
        return whole(
                "the header Content-Length",
                Objects.requireNonNullElse(exchange.request().getHeader("Content-Length"), ""),
                0,
                mostBytes);
    }

    /** A whole number in the path. */
    long number(String name) {
        return whole("the " + name, exchange.pathParam(name), 0, Long.MAX_VALUE);
    }

    Optional<String> text(String name) {
        return exchange.queryParam(name).stream()
                .filter(value -> !value.isEmpty())
                .findFirst()
                .map(value -> withoutNul(name, value));
    }

    long whole(String name, long least, long greatest, long otherwise) {
        return text(name).map(value -> whole(name, value, least, greatest)).orElse(otherwise);
    }

    int pageSize() {
        return (int) whole("limit", 1, LARGEST_PAGE, DEFAULT_PAGE);
    }

    /** A test time that was given in seconds. */
    Optional<Long> micros(String name) {
        return text(name).map(value -> {
            String remedy = name + " must be a test time in seconds, not '" + value + "'";
            try {
                double timeS = new BigDecimal(value).doubleValue();
                if (Math.abs(timeS) > LONGEST_TIME_S) {
                    throw new BadInputException(remedy);
                }
                return Math.round(timeS * 1e6);
            } catch (NumberFormatException e) {
                throw new BadInputException(remedy);
            }
        });
    }

    /** The body, which may have these fields and no others. */
    Fields body(String... names) {
        return new Fields("the body", json(), names);
    }

    private JsonNode json() {
        Buffer body = exchange.body().buffer();
        try {
            return Json.read(body == null ? new byte[0] : body.getBytes(), JsonNode.class);
        } catch (IllegalArgumentException e) {
            throw new BadInputException("the body is not valid JSON");
        }
    }

    /** PostgreSQL cannot hold it. */
    static String withoutNul(String name, String value) {
        if (value.indexOf(0) >= 0) {
            throw new BadInputException(name + " holds a NUL character; remove it");
        }
        return value;
    }

    private static long whole(String name, String value, long least, long greatest) {
        if (value.matches("\\d{1,18}") && Long.parseLong(value) >= least && Long.parseLong(value) <= greatest) {
            return Long.parseLong(value);
        }
        String range = greatest == Long.MAX_VALUE ? "" : " from " + least + " to " + greatest;
        throw new BadInputException(name + " must be a whole number" + range + ", not '" + value + "'");
    }
}
