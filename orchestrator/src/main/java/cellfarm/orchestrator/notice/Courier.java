package cellfarm.orchestrator.notice;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.notice.NoticeList;
import cellfarm.schema.notice.Webhooks;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Makes one signed call to a webhook, and blocks until it knows how that went. Any thread may call. */
public final class Courier {
    public static final Duration TIMEOUT = Duration.ofSeconds(10);

    private static final int MAX_URL_CHARS = 2000;
    private static final int VERSION = 1;

    private record Call(
            int version,
            UUID farm,
            long id,
            String occasion,
            String kind,
            String message,
            Object details,
            Instant raisedAt) {}

    private final UUID farmId;
    private final Duration timeout;
    private @Nullable HttpClient http;

    public Courier(UUID farmId, Duration timeout) {
        this.farmId = farmId;
        this.timeout = timeout;
    }

    public static void checkUrl(String url) {
        String remedy = "a webhook's address is http:// or https://, a host, and at most " + MAX_URL_CHARS
                + " characters without spaces";
        try {
            URI address = new URI(url);
            if (url.length() > MAX_URL_CHARS
                    || !url.matches("(?i)https?://.*")
                    || address.getHost() == null
                    || address.getPort() == 0
                    || address.getPort() > 65_535) {
                throw new BadInputException(remedy);
            }
            if (address.getUserInfo() != null) {
                throw new BadInputException(
                        "a webhook's address takes no user or password; have the receiver check the signature");
            }
        } catch (URISyntaxException e) {
            throw new BadInputException(remedy);
        }
    }

    /** Why the receiver does not have the notice; empty when it has. */
    Optional<String> deliver(Webhooks.Target target, NoticeList.Notice notice) {
        return post(
                target,
                farmId + "_" + notice.id(),
                new Call(
                        VERSION,
                        farmId,
                        notice.id(),
                        notice.occasion(),
                        Json.nameOf(notice.kind()),
                        notice.message(),
                        notice.details(),
                        notice.raisedAt()));
    }

    /** As {@link #deliver}, with a call that is no notice. */
    public Optional<String> test(Webhooks.Target target) {
        return post(
                target,
                farmId + "_" + UUID.randomUUID(),
                new Call(
                        VERSION,
                        farmId,
                        0,
                        "test",
                        "test",
                        "A test of webhook " + target.id(),
                        Map.of(),
                        Instant.now()));
    }

    private Optional<String> post(Webhooks.Target target, String callId, Call call) {
        String body = Json.toText(call);
        long epochS = Instant.now().getEpochSecond();
        try {
            HttpRequest request = HttpRequest.newBuilder(URI.create(target.url()))
                    .timeout(timeout)
                    .header("Content-Type", "application/json")
                    .header("User-Agent", "cellfarm")
                    .header("webhook-id", callId)
                    .header("webhook-timestamp", Long.toString(epochS))
                    .header("webhook-signature", Signatures.sign(target.secret(), callId, epochS, body))
                    .POST(HttpRequest.BodyPublishers.ofString(body))
                    .build();
            HttpResponse<InputStream> response = http().send(request, HttpResponse.BodyHandlers.ofInputStream());
            // Never read: it could be endless, and is nobody's business here.
            response.body().close();
            String answered = "it answered HTTP " + response.statusCode();
            return switch (response.statusCode() / 100) {
                case 2 -> Optional.empty();
                case 3 -> Optional.of(answered + ", and redirects are not followed; add the final address");
                default -> Optional.of(answered);
            };
        } catch (HttpTimeoutException e) {
            return Optional.of("it did not answer in time");
        } catch (ConnectException e) {
            return Optional.of("it takes no connection; check the host and the port");
        } catch (SSLException e) {
            return Optional.of("TLS failed; check that it speaks https, with a certificate that Java trusts");
        } catch (IOException | IllegalArgumentException e) {
            return Optional.of("it broke off the call, or does not speak HTTP");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.of("the orchestrator was shut down");
        }
    }

    /** Made when first needed, since it has a thread and loads the trusted certificates. */
    private synchronized HttpClient http() {
        if (http == null) {
            http = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .followRedirects(HttpClient.Redirect.NEVER)
                    .connectTimeout(timeout)
                    .build();
        }
        return http;
    }
}
