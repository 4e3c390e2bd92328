package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.message.Json;
import cellfarm.orchestrator.api.Answered;
import cellfarm.orchestrator.openapi.ApiDescription;
import cellfarm.orchestrator.openapi.Operation;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Holds real answers against the OpenAPI document. Any thread may call. */
public final class Contract implements Consumer<Answered> {
    private static final ApiDescription API = ApiDescription.INSTANCE;

    private final List<Answered> answers = new CopyOnWriteArrayList<>();

    /** Keeps it for {@link #verify}, as this is called on the event loop. */
    @Override
    public void accept(Answered answer) {
        answers.add(answer);
    }

    /** Fails unless every answer so far is as described. */
    public void verify() {
        assertThat(answers.stream()
                        .distinct()
                        .flatMap(answer -> breaches(answer).stream())
                        .distinct())
                .as("answers that differ from the OpenAPI document")
                .isEmpty();
    }

    /** Those that have answered with success. */
    public Set<String> operationsSeen() {
        return answers.stream()
                .filter(answer -> answer.status() < 300)
                .flatMap(answer -> API.find(answer.method(), answer.path()).stream())
                .map(Operation::toString)
                .collect(Collectors.toSet());
    }

    /** How a value differs from one of the document's named schemas. */
    public static List<String> breaches(String schemaName, JsonNode value) {
        return breaches(Json.MAPPER.createObjectNode().put("$ref", "#/components/schemas/" + schemaName), value);
    }

    static List<String> breaches(Answered answer) {
        return API.find(answer.method(), answer.path()).stream()
                .flatMap(operation -> breaches(operation, answer).stream()
                        .map(breach -> operation + " " + answer.status() + ": " + breach))
                .toList();
    }

    private static List<String> breaches(Operation operation, Answered answer) {
        JsonNode responses = operation.description().path("responses");
        String status = Integer.toString(answer.status());
        JsonNode response =
                API.resolve(responses.path(responses.has(status) || answer.status() < 400 ? status : "default"));
        String type = answer.contentType().replaceFirst(";.*", "");
        JsonNode content = response.path("content").path(type);
        if (response.isMissingNode() || (content.isMissingNode() && !type.isEmpty())) {
            return List.of("this status with " + type + " is not described");
        }
        return answer.json() == null || !content.has("schema")
                ? List.of()
                : breaches(content.path("schema"), Json.read(answer.json(), JsonNode.class));
    }

    private static List<String> breaches(JsonNode schema, JsonNode value) {
        return API.compile(schema).validate(value).stream()
                .map(Object::toString)
                .toList();
    }
}
