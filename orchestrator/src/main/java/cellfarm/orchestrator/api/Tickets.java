package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.orchestrator.openapi.ApiDescription;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Links that stand for a token on one GET, because a browser's download cannot send a header. Any thread may call. */
final class Tickets {
    static final String PARAMETER = "ticket";

    private static final long LIFE_NANOS = TimeUnit.SECONDS.toNanos(60);
    private static final int MOST_OPEN = 20_000;
    private static final int TICKET_BYTES = 24;

    private record Ticket(String decodedUrl, String secret, long issuedNanos) {}

    private final SecureRandom random = new SecureRandom();
    /** Oldest first. */
    private final Map<String, Ticket> open = new LinkedHashMap<>();

    /** The path may have a query, and may leave out the API's root. */
    synchronized String issue(String path, String secret) {
        String target =
                path.startsWith(HttpApi.ROOT + "/") ? path : HttpApi.ROOT + (path.startsWith("/") ? "" : "/") + path;
        if (!isReadable(target)) {
            throw new BadInputException("path must be a GET route, percent-encoded, such as /runs/7/export.bdf.csv");
        }
        dropExpired();
        if (open.size() >= MOST_OPEN) {
            throw new Refusal(429, "too many links are waiting to be used; try again in a minute");
        }
        byte[] bytes = new byte[TICKET_BYTES];
        random.nextBytes(bytes);
        String id = HexFormat.of().formatHex(bytes);
        String url = target + (target.contains("?") ? "&" : "?") + PARAMETER + "=" + id;
        open.put(id, new Ticket(decode(url), secret, System.nanoTime()));
        return url;
    }

    /** The token behind a ticket, once, and only for the address that it was made for. */
    synchronized Optional<String> redeem(String id, String url) {
        dropExpired();
        return Optional.ofNullable(open.remove(id))
                .filter(ticket -> ticket.decodedUrl().equals(decode(url)))
                .map(Ticket::secret);
    }

    private void dropExpired() {
        for (Iterator<Ticket> oldest = open.values().iterator();
                oldest.hasNext() && System.nanoTime() - oldest.next().issuedNanos() > LIFE_NANOS; ) {
            oldest.remove();
        }
    }

    private static boolean isReadable(String target) {
        try {
            URI uri = new URI(target);
            return uri.getRawFragment() == null
                    && uri.equals(uri.normalize())
                    && ApiDescription.INSTANCE.find("GET", uri.getRawPath()).isPresent();
        } catch (URISyntaxException e) {
            return false;
        }
    }

    /** Browsers differ in which characters they encode. */
    private static String decode(String url) {
        return URLDecoder.decode(url, StandardCharsets.UTF_8);
    }
}
