package cellfarm.orchestrator.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import com.networknt.schema.keyword.NonValidationKeyword;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The OpenAPI document, and the operation that a request names. Any thread may call. */
public final class ApiDescription {
    public static final ApiDescription INSTANCE = new ApiDescription();

    private record Template(Operation operation, List<String> segments) {}

    private final ObjectNode document = DescriptionFiles.merge();
    private final List<Template> templates = new ArrayList<>();
    private final Map<JsonNode, Schema> compiled = new ConcurrentHashMap<>();

    /** Loaded with the first check, off the event loop. */
    private static final class Registry {
        static final SchemaRegistry SCHEMAS = SchemaRegistry.withDialect(Dialect.builder(Dialects.getOpenApi31())
                .keyword(new NonValidationKeyword("components"))
                .build());
    }

    private ApiDescription() {
        for (Map.Entry<String, JsonNode> entry : document.path("paths").properties()) {
            JsonNode item = entry.getValue();
            String root =
                    (item.has("servers") ? item : document).at("/servers/0/url").asText();
            String path = root.replaceFirst("/$", "") + entry.getKey();
            for (String method :
                    DescriptionFiles.METHODS.stream().filter(item::has).toList()) {
                List<JsonNode> parameters = Stream.of(item, item.path(method))
                        .flatMap(owner -> owner.path("parameters").valueStream())
                        .map(this::resolve)
                        .toList();
                templates.add(new Template(
                        new Operation(method.toUpperCase(Locale.ROOT), path, item.path(method), parameters),
                        segmentsOf(path)));
            }
        }
        // A fixed word goes before a parameter in its place.
        templates.sort(Comparator.comparingLong(template ->
                template.segments().stream().filter(ApiDescription::isParameter).count()));
    }

    /** A copy. */
    public JsonNode document() {
        return document.deepCopy();
    }

    public List<Operation> operations() {
        return templates.stream().map(Template::operation).toList();
    }

    /** The path is percent-encoded, and has no dot segments. */
    public Optional<Operation> find(String method, String path) {
        List<String> segments = segmentsOf(path);
        return templates.stream()
                .filter(template ->
                        template.operation().method().equals(method) && matches(template.segments(), segments))
                .map(Template::operation)
                .findFirst();
    }

    /** What a reference names; any other node as it is. */
    public JsonNode resolve(JsonNode node) {
        return node.has("$ref")
                ? resolve(document.requiredAt(node.path("$ref").asText().substring(1)))
                : node;
    }

    /** A schema of the document, ready to validate with. */
    public Schema compile(JsonNode schema) {
        return compiled.computeIfAbsent(schema, key -> {
            ObjectNode rooted = key.deepCopy();
            return Registry.SCHEMAS.getSchema(rooted.<JsonNode>set("components", document.path("components")));
        });
    }

    static List<String> segmentsOf(String path) {
        return Stream.of(path.split("/", -1))
                .filter(segment -> !segment.isEmpty())
                .toList();
    }

    private static boolean matches(List<String> template, List<String> segments) {
        return template.size() == segments.size()
                && IntStream.range(0, template.size())
                        .allMatch(at -> isParameter(template.get(at))
                                || template.get(at).equals(segments.get(at)));
    }

    private static boolean isParameter(String segment) {
        return segment.startsWith("{");
    }
}
