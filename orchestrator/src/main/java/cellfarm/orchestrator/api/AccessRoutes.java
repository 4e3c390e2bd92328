package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.access.AuditTrail;
import cellfarm.schema.access.Keyring;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.Router;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Who the caller is and links that stand for it; for admins, tokens and the audit trail. */
final class AccessRoutes {
    private final Tokens tokens;
    private final AuditTrail trail;
    private final Keyring keyring;

    private final Tickets tickets;

    AccessRoutes(Database database, Keyring keyring, Tickets tickets) {
        this.tickets = tickets;
        this.tokens = new Tokens(database);
        this.trail = new AuditTrail(database);
        this.keyring = keyring;
    }

    void install(Router router, Workers workers) {
        workers.answer(router.get(HttpApi.ROOT + "/me"), Request::caller);
        workers.answer(
                router.post(HttpApi.ROOT + "/downloads"),
                201,
                request -> Map.of("url", tickets.issue(request.body("path").text("path"), request.secret())));
        workers.answer(Gate.admin(router.get(HttpApi.ROOT + "/tokens")), request -> Map.of("tokens", tokens.list()));
        workers.answer(Gate.admin(router.post(HttpApi.ROOT + "/tokens")), 201, this::create);
        workers.answer(Gate.admin(router.delete(HttpApi.ROOT + "/tokens/:token")), this::revoke);
        workers.answer(Gate.admin(router.get(HttpApi.ROOT + "/audit")), this::audit);
    }

    private JsonNode create(Request request) {
        Fields body = request.body("name", "role", "channels");
        String roleName = body.text("role");
        Role role = Stream.of(Role.values())
                .filter(known -> Json.nameOf(known).equalsIgnoreCase(roleName))
                .findFirst()
                .orElseThrow(() -> new BadInputException("the role must be viewer, operator, admin or agent"));
        String secret = tokens.create(body.text("name"), role, body.textList("channels"));
        return Json.MAPPER
                .<ObjectNode>valueToTree(keyring.verify(secret).orElseThrow())
                .put("token", secret);
    }

    private Object revoke(Request request) {
        long id = request.number("token");
        if (!tokens.revoke(id)) {
            throw new Refusal(404, "there is no token " + id + "; 'cellfarm token list' lists them");
        }
        keyring.renew();
        return tokens.list().stream()
                .filter(token -> token.id() == id)
                .findFirst()
                .orElseThrow();
    }

    private JsonNode audit(Request request) {
        List<JsonNode> found = trail.page(
                request.text("name").orElse(""),
                request.text("action").orElse(""),
                request.whole("cursor", 0, Long.MAX_VALUE, Long.MAX_VALUE),
                request.pageSize() + 1);
        return Views.page("audit", found, request.pageSize());
    }
}
