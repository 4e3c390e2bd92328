package cellfarm.orchestrator.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Says in plain words what a schema asks for. */
final class Wording {
    private static final int MOST_QUOTED_CHARS = 80;

    private Wording() {}

    /** Such as "a whole number from 1 to 500". */
    static String of(String name, JsonNode schema) {
        if (schema.has("enum")) {
            return "one of "
                    + schema.path("enum")
                            .valueStream()
                            .filter(value -> !value.isNull())
                            .map(JsonNode::asText)
                            .collect(Collectors.joining(", "));
        }
        return switch (typeOf(schema)) {
            case "integer" -> "a whole number" + range(schema, "minimum", "maximum", "");
            case "number" ->
                "a number" + (name.endsWith("_s") ? " of seconds" : "") + range(schema, "minimum", "maximum", "");
            case "boolean" -> "true or false";
            case "string" -> "a string" + range(schema, "minLength", "maxLength", " characters");
            case "array" ->
                "an array" + range(schema, "minItems", "maxItems", " items")
                        + (schema.path("uniqueItems").asBoolean() ? ", none of them twice" : "");
            case "object" ->
                "a JSON object"
                        + (isClosed(schema) ? " with no fields but " + String.join(", ", fieldsOf(schema)) : "");
            default -> "what /openapi.json describes";
        };
    }

    /** The first, where it allows several. */
    static String typeOf(JsonNode schema) {
        JsonNode type = schema.path("type");
        return (type.isArray() ? type.path(0) : type).asText();
    }

    static boolean isClosed(JsonNode schema) {
        return schema.path("additionalProperties").isBoolean()
                && !schema.path("additionalProperties").asBoolean();
    }

    static List<String> fieldsOf(JsonNode schema) {
        return schema.path("properties").propertyStream().map(Map.Entry::getKey).toList();
    }

    static String quote(String text) {
        return "'" + (text.length() > MOST_QUOTED_CHARS ? text.substring(0, MOST_QUOTED_CHARS) + "…" : text) + "'";
    }

    private static String range(JsonNode schema, String least, String greatest, String unit) {
        if (schema.has(least) && schema.has(greatest)) {
            return (unit.isEmpty() ? " from " : " of ") + schema.path(least) + " to " + schema.path(greatest) + unit;
        }
        if (schema.has(least)) {
            return " of at least " + schema.path(least) + unit;
        }
        return schema.has(greatest) ? " of at most " + schema.path(greatest) + unit : "";
    }
}
