package cellfarm.orchestrator.api;

import cellfarm.core.message.Json;
import cellfarm.orchestrator.access.RateLimit;
import cellfarm.orchestrator.openapi.ApiDescription;
import cellfarm.orchestrator.openapi.Operation;
import cellfarm.schema.access.AuditTrail;
import cellfarm.schema.access.Identity;
import cellfarm.schema.access.Keyring;
import cellfarm.schema.access.Role;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Stands before every route of the API, so that a new one is guarded unasked: reading needs a viewer, and anything
 * else needs an operator and is audited, unless its description names another role. No body is read before that. A stop waits for no database and no limit.
 */
final class Gate implements Handler<RoutingContext> {
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+)");
    private static final Pattern STOP = Pattern.compile(".*/e?stop/?");
    private static final String CALLER = "caller";
    private static final String SECRET = "secret";
    private static final String OPERATION = "operation";

    private final RateLimit byToken = new RateLimit(200, 1000);
    private final RateLimit strangersByAddress = new RateLimit(10, 50);
    private final Keyring keyring;
    private final Auditor auditor;
    private final Tickets tickets;
    private final Workers workers;

    /** The workers should be its own: while the database is away they are all held up. */
    Gate(Keyring keyring, Auditor auditor, Tickets tickets, Workers workers) {
        this.tickets = tickets;
        this.keyring = keyring;
        this.auditor = auditor;
        this.workers = workers;
    }

    /** Keeps a route for admins. */
    static Route admin(Route route) {
        return route.handler(exchange -> pass(exchange, Role.ADMIN));
    }

    static Identity caller(RoutingContext exchange) {
        return exchange.get(CALLER);
    }

    /** Of the caller's token. */
    static String secret(RoutingContext exchange) {
        return exchange.get(SECRET);
    }

    /** Empty for a request that is not described, or has not reached the gate. */
    static Optional<Operation> operation(RoutingContext exchange) {
        return Optional.ofNullable(exchange.get(OPERATION));
    }

    /** For a monitor, which has most to tell while the database is away. */
    void admitEvenWithoutDatabase(RoutingContext exchange) {
        Optional<Identity> known = keyring.isDatabaseAway() ? keyring.recall(secretOf(exchange)) : Optional.empty();
        if (known.isPresent()) {
            exchange.put(CALLER, known.get());
            pass(exchange, Role.VIEWER);
        } else {
            handle(exchange);
        }
    }

    @Override
    public void handle(RoutingContext exchange) {
        ApiDescription.INSTANCE
                .find(exchange.request().method().name(), exchange.normalizedPath())
                .ifPresent(operation -> exchange.put(OPERATION, operation));
        String secret = secretOf(exchange);
        exchange.put(SECRET, secret);
        Optional<Identity> known = keyring.recall(secret);
        if (isStop(exchange) && known.isPresent() && known.get().role().includes(needed(exchange))) {
            exchange.put(CALLER, known.get());
            auditor.follow(exchange, Auditor.callOf(exchange, known.get()));
            exchange.next();
            return;
        }
        boolean withinLimit = known.isPresent()
                ? byToken.admits(Long.toString(known.get().id()))
                : strangersByAddress.admits(Auditor.addressOf(exchange));
        if (!withinLimit) {
            exchange.response().putHeader("Retry-After", "1");
            throw new Refusal(429, "too many requests; wait a second and try again");
        }
        if (keyring.isDatabaseAway()) {
            throw new Refusal(503, "the orchestrator cannot reach its database");
        }
        verify(exchange, secret);
    }

    private String secretOf(RoutingContext exchange) {
        Matcher bearer =
                BEARER.matcher(Objects.requireNonNullElse(exchange.request().getHeader("Authorization"), ""));
        if (bearer.matches()) {
            return bearer.group(1);
        }
        List<String> ticket = isReading(exchange) ? exchange.queryParam(Tickets.PARAMETER) : List.of();
        if (ticket.isEmpty()) {
            throw new Refusal(401, "send a token in the header 'Authorization: Bearer TOKEN'");
        }
        return tickets.redeem(ticket.get(0), exchange.request().uri())
                .orElseThrow(
                        () -> new Refusal(401, "this link has been used or has expired; start the download again"));
    }

    private static Role needed(RoutingContext exchange) {
        return operation(exchange).flatMap(Operation::role).orElse(isReading(exchange) ? Role.VIEWER : Role.OPERATOR);
    }

    private void verify(RoutingContext exchange, String secret) {
        exchange.request().pause();
        workers.call(() -> keyring.verify(secret).orElseThrow(Gate::unknownToken))
                .compose(caller -> admit(exchange, caller))
                .onComplete(admitted -> {
                    exchange.request().resume();
                    if (admitted.failed()) {
                        exchange.fail(admitted.cause());
                    } else {
                        pass(exchange, needed(exchange));
                    }
                });
    }

    /** A change is on record before it is made. */
    private Future<?> admit(RoutingContext exchange, Identity caller) {
        exchange.put(CALLER, caller);
        if (isReading(exchange) || needed(exchange) == Role.VIEWER) {
            return Future.succeededFuture();
        }
        AuditTrail.Call call = Auditor.callOf(exchange, caller);
        return workers.call(() -> auditor.begin(call)).onSuccess(begun -> auditor.follow(exchange, begun));
    }

    private static void pass(RoutingContext exchange, Role needed) {
        Role role = caller(exchange).role();
        if (role.includes(needed)) {
            exchange.next();
        } else {
            exchange.fail(new Refusal(
                    403, "this needs the role " + Json.nameOf(needed) + ", and the token has " + Json.nameOf(role)));
        }
    }

    private static boolean isReading(RoutingContext exchange) {
        HttpMethod method = exchange.request().method();
        return method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD);
    }

    static boolean isStop(RoutingContext exchange) {
        return exchange.request().method().equals(HttpMethod.POST)
                && STOP.matcher(exchange.normalizedPath()).matches();
    }

    private static Refusal unknownToken() {
        return new Refusal(
                401,
                "this farm does not know that token, or it was revoked; ask an admin for another. The first one is in"
                        + " admin.token in its data folder, and 'cellfarm token recover' replaces a lost one");
    }
}
