package cellfarm.orchestrator.api;

import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import io.vertx.core.Handler;
import io.vertx.ext.web.RoutingContext;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lets a request pass only with a token that may use the API. No body is read before that. */
final class Gate implements Handler<RoutingContext> {
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+)");

    private final Tokens tokens;
    private final Workers workers;

    Gate(Tokens tokens, Workers workers) {
        this.tokens = tokens;
        this.workers = workers;
    }

    @Override
    public void handle(RoutingContext exchange) {
        Matcher bearer =
                BEARER.matcher(Objects.requireNonNullElse(exchange.request().getHeader("Authorization"), ""));
        if (!bearer.matches()) {
            exchange.fail(new Refusal(401, "send a token in the header 'Authorization: Bearer TOKEN'"));
            return;
        }
        exchange.request().pause();
        workers.call(() -> tokens.identify(bearer.group(1))).onComplete(found -> {
            exchange.request().resume();
            if (found.failed()) {
                exchange.fail(found.cause());
            } else if (found.result().isEmpty()) {
                exchange.fail(new Refusal(
                        401, "this farm does not know that token; the first one is in admin.token in its data folder"));
            } else if (found.result().get().role() != Role.ADMIN) {
                exchange.fail(new Refusal(403, "that token may not use the API; use an admin's"));
            } else {
                exchange.next();
            }
        });
    }
}
