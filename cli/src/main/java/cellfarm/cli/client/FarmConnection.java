package cellfarm.cli.client;

import cellfarm.cli.tls.Trust;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.HttpTimeoutException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Makes requests of the API, and turns its refusals into messages. */
public final class FarmConnection {
    /** The farm gave no answer, so asking again later may work. */
    public static final class Unreachable extends ExplainedException {
        private static final long serialVersionUID = 1L;

        /** Whether it is certain that the farm never had the request. */
        final boolean unsent;

        Unreachable(String message) {
            this(message, false);
        }

        Unreachable(String message, boolean unsent) {
            super(message);
            this.unsent = unsent;
        }
    }

    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);
    private static final Duration ANSWER_TIMEOUT = Duration.ofSeconds(60);
    private static final Duration UPLOAD_TIMEOUT = Duration.ofHours(2);
    private static final int MAX_PROBLEM_BYTES = 1 << 20;

    private static final int TRIES_WHEN_LIMITED = 5;
    private static final long LIMITED_WAIT_MILLIS = 1000;

    private static final int TRIES_WHEN_UNSURE = 6;

    private final HttpClient http;
    private final String root;
    private final String token;

    FarmConnection(URI farm, String token, @Nullable Trust trust) {
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT_TIMEOUT);
        this.http = (trust == null ? builder : builder.sslContext(trust.sslContext())).build();
        this.root = farm.getScheme() + "://" + farm.getRawAuthority()
                + farm.getRawPath().replaceFirst("/+$", "");
        this.token = token;
    }

    public JsonNode get(String path) {
        return send("GET", path, null);
    }

    /**
     * Posts to a route that takes an Idempotency-Key. If no answer comes, it asks again with the same key, so the farm acts
     * once.
     */
    public JsonNode submit(String path, Object body, String key) {
        for (int tries = 1; ; tries++) {
            try {
                return send("POST", path, body, key);
            } catch (Unreachable e) {
                if (tries == 1 && e.unsent) {
                    throw e;
                }
                if (tries == TRIES_WHEN_UNSURE) {
                    throw new Unreachable(
                            e.getMessage() + "\nIt may have taken the submission. To be sure of one run and"
                                    + " no second, submit again with --idempotency-key " + key);
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(LIMITED_WAIT_MILLIS * (tries - 1)));
            }
        }
    }

    public JsonNode send(String method, String path, @Nullable Object body) {
        return send(method, path, body, null);
    }

    private JsonNode send(String method, String path, @Nullable Object body, @Nullable String key) {
        try (InputStream answer = open(method, path, body, key)) {
            return Json.read(answer.readAllBytes(), JsonNode.class);
        } catch (IOException e) {
            throw new Unreachable("the farm at " + root + " broke off its answer; try again");
        } catch (IllegalArgumentException e) {
            throw new ExplainedException(root + " does not answer like a cellfarm; check the address", e);
        }
    }

    /** For a name in a path or a query. */
    public static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    /** The body of a successful answer, which the caller closes. A request's body is a publisher, or else sent as JSON. */
    public InputStream open(String method, String path, @Nullable Object body) {
        return open(method, path, body, null);
    }

    private InputStream open(String method, String path, @Nullable Object body, @Nullable String key) {
        HttpRequest.Builder builder = HttpRequest.newBuilder(URI.create(root + "/api/v1/" + path));
        HttpRequest request = (key == null ? builder : builder.header("Idempotency-Key", key))
                .timeout(body instanceof HttpRequest.BodyPublisher ? UPLOAD_TIMEOUT : ANSWER_TIMEOUT)
                .header("Authorization", "Bearer " + token)
                .header("Content-Type", "application/json")
                .method(
                        method,
                        body == null
                                ? BodyPublishers.noBody()
                                : body instanceof HttpRequest.BodyPublisher file
                                        ? file
                                        : BodyPublishers.ofByteArray(Json.toBytes(body)))
                .build();
        try {
            HttpResponse<InputStream> response = http.send(request, BodyHandlers.ofInputStream());
            // A request that met the limit on rate was not acted on, so any may be repeated.
            for (int tries = 1; response.statusCode() == 429 && tries < TRIES_WHEN_LIMITED; tries++) {
                response.body().close();
                Thread.sleep(LIMITED_WAIT_MILLIS);
                response = http.send(request, BodyHandlers.ofInputStream());
            }
            if (response.statusCode() / 100 == 2) {
                return response.body();
            }
            try (InputStream problem = response.body()) {
                throw refusal(response.statusCode(), problem.readNBytes(MAX_PROBLEM_BYTES));
            }
        } catch (javax.net.ssl.SSLHandshakeException e) {
            throw new Unreachable(
                    "cannot trust the farm at " + root + "; give the lab's ca.pem with --ca, and check that"
                            + " the farm's certificate names this host and has not expired",
                    true);
        } catch (HttpTimeoutException e) {
            throw new Unreachable(
                    "the farm at " + root + " did not answer in time",
                    e instanceof java.net.http.HttpConnectTimeoutException);
        } catch (IOException e) {
            throw new Unreachable(
                    "cannot reach the farm at " + root + "; is it running, and is " + root.replaceFirst(":.*", "")
                            + " right?",
                    e instanceof ConnectException);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ExplainedException("interrupted", e);
        }
    }

    private RuntimeException refusal(int status, byte[] body) {
        String detail;
        try {
            detail = Json.read(body, JsonNode.class).required("detail").asText().replaceAll("[\\p{Cc}&&[^\n]]", "?");
        } catch (IllegalArgumentException e) {
            return new ExplainedException(
                    root + " does not answer like a cellfarm (HTTP " + status + "); check the address", e);
        }
        return switch (status) {
            case 400, 404, 413, 422 -> new BadInputException(detail);
            case 503 -> new Unreachable(detail);
            default -> new ExplainedException(detail);
        };
    }
}
