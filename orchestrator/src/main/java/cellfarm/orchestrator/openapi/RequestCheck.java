package cellfarm.orchestrator.openapi;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.networknt.schema.Schema;
import com.networknt.schema.path.NodePath;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Checks a request against its operation. Each method throws {@link BadInputException} for the first thing wrong. */
public final class RequestCheck {
    /** Those that {@link Wording} covers. The validator's own message explains any other. */
    private static final Set<String> WORDED = Set.of(
            "type", "enum", "minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems", "uniqueItems");

    private final ApiDescription api = ApiDescription.INSTANCE;
    private final Operation operation;

    public RequestCheck(Operation operation) {
        this.operation = operation;
    }

    /** The path is percent-encoded. A parameter of the query that is empty counts as absent. */
    public void parameters(String path, Map<String, List<String>> query, Function<String, List<String>> headers) {
        List<String> known = operation.parameters().stream()
                .filter(parameter -> parameter.path("in").asText().equals("query"))
                .map(parameter -> parameter.path("name").asText())
                .toList();
        for (String name : query.keySet()) {
            if (!known.contains(name)) {
                throw new BadInputException("this route has no parameter " + Wording.quote(name) + "."
                        + (known.isEmpty() ? "" : Suggestions.didYouMeanOrList(name, known)));
            }
        }
        for (JsonNode parameter : operation.parameters()) {
            String name = parameter.path("name").asText();
            check(
                    name,
                    parameter,
                    switch (parameter.path("in").asText()) {
                        case "path" -> inPath(name, path);
                        case "header" -> headers.apply(name);
                        default ->
                            query.getOrDefault(name, List.of()).stream()
                                    .filter(value -> !value.isEmpty())
                                    .toList();
                    });
        }
    }

    /** Does nothing unless the operation takes JSON. */
    public void body(byte[] bytes) {
        JsonNode described = api.resolve(operation.description().path("requestBody"));
        JsonNode schema = described.path("content").path("application/json").path("schema");
        if (schema.isMissingNode()
                || (bytes.length == 0 && !described.path("required").asBoolean())) {
            return;
        }
        JsonNode body;
        try {
            body = Json.read(bytes, JsonNode.class);
        } catch (IllegalArgumentException e) {
            throw new BadInputException("the body is not valid JSON");
        }
        Schema compiled = api.compile(schema);
        firstError(compiled, body).ifPresent(error -> {
            throw new BadInputException(explain(
                    error,
                    at(
                            compiled.getSchemaNode(),
                            error.getSchemaLocation().getFragment().getParent())));
        });
    }

    private List<String> inPath(String name, String path) {
        int place = ApiDescription.segmentsOf(operation.path()).indexOf("{" + name + "}");
        try {
            return place < 0
                    ? List.of()
                    : List.of(URLDecoder.decode(
                            ApiDescription.segmentsOf(path).get(place).replace("+", "%2B"), StandardCharsets.UTF_8));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(name + " is not percent-encoded; write % as %25");
        }
    }

    private void check(String name, JsonNode parameter, List<String> values) {
        JsonNode schema = api.resolve(parameter.path("schema"));
        if (values.isEmpty() && parameter.path("required").asBoolean()) {
            throw new BadInputException("this route needs the parameter " + name + ", as " + Wording.of(name, schema));
        }
        boolean isList = Wording.typeOf(schema).equals("array");
        if (values.size() > 1 && !isList) {
            throw new BadInputException(name + " is given more than once");
        }
        JsonNode each = isList ? api.resolve(schema.path("items")) : schema;
        for (String value : values) {
            for (String item : isList ? List.of(value.split(",", -1)) : List.of(value)) {
                if (each.isObject()
                        && firstError(api.compile(each), typed(item, each)).isPresent()) {
                    throw new BadInputException(name + " must be " + Wording.of(name, each)
                            + (each.has("pattern")
                                    ? " that matches " + each.path("pattern").asText()
                                    : "")
                            + ", not " + Wording.quote(item));
                }
            }
        }
    }

    /** Text that is not of the schema's type stays text, which the schema then refuses. */
    private static JsonNode typed(String text, JsonNode schema) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        String type = Wording.typeOf(schema);
        if (type.equals("integer") && text.matches("-?\\d{1,18}")) {
            return nodes.numberNode(Long.parseLong(text));
        }
        if (type.equals("number") && text.matches("[-+]?(\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})([eE][-+]?\\d{1,2})?")) {
            return nodes.numberNode(Double.parseDouble(text));
        }
        return type.equals("boolean") && text.matches("true|false")
                ? nodes.booleanNode(text.equals("true"))
                : nodes.textNode(text);
    }

    /** One only, since a large body can hold millions. */
    private static Optional<com.networknt.schema.Error> firstError(Schema schema, JsonNode value) {
        return schema.validate(value, execution -> execution.executionConfig(config -> config.failFast(true))).stream()
                .findFirst();
    }

    private String explain(com.networknt.schema.Error error, JsonNode schema) {
        String place = nameOf(error.getInstanceLocation());
        List<String> fields = Wording.fieldsOf(schema);
        // A misspelt field is also a missing one, and its spelling is the cause.
        Optional<String> unknown = error.getInstanceNode()
                .propertyStream()
                .map(Map.Entry::getKey)
                .filter(name -> Wording.isClosed(schema) && !fields.contains(name))
                .findFirst();
        if (unknown.isPresent()) {
            return place + " must be " + Wording.of(place, schema) + ", and has " + Wording.quote(unknown.get()) + "."
                    + Suggestions.didYouMean(unknown.get(), fields);
        }
        if (error.getKeyword().equals("required")) {
            String missing = error.getProperty();
            return place + " needs " + missing + " as "
                    + Wording.of(missing, api.resolve(schema.path("properties").path(missing)));
        }
        if (!WORDED.contains(error.getKeyword())) {
            return place + ": " + error.getMessage();
        }
        return error.getInstanceLocation().getNameCount() > 0
                        && error.getKeyword().equals("type")
                ? "the body needs " + place + " as " + Wording.of(place, schema)
                : place + " must be " + Wording.of(place, schema);
    }

    /** Such as points[3].real_ohm. */
    private static String nameOf(NodePath location) {
        StringBuilder name = new StringBuilder();
        for (int at = 0; at < location.getNameCount(); at++) {
            Object step = location.getElement(at);
            name.append(step instanceof Integer ? "[" + step + "]" : (at == 0 ? "" : ".") + step);
        }
        return name.isEmpty() ? "the body" : name.toString();
    }

    private static JsonNode at(JsonNode root, NodePath path) {
        JsonNode node = root;
        for (int at = 0; at < path.getNameCount(); at++) {
            node = path.getElement(at) instanceof Integer index ? node.path(index) : node.path(path.getName(at));
        }
        return node;
    }
}
