package cellfarm.orchestrator.openapi;

import cellfarm.schema.Stored;
import cellfarm.schema.access.Role;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;

/**
 * One method on one path, as it is described.
 *
 * @param path from the server's root, with parameters in braces
 * @param parameters the path's and its own, with references followed
 */
public record Operation(String method, String path, JsonNode description, List<JsonNode> parameters) {
    /** The least that may call it; empty when it needs no token. */
    public Optional<Role> role() {
        return Optional.ofNullable(description.path("x-role").textValue())
                .map(name -> Stored.constant(Role.class, name));
    }

    @Override
    public String toString() {
        return method + " " + path;
    }
}
