package cellfarm.orchestrator.openapi;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** Merges the files of the resource folder {@code openapi} into one document. */
final class DescriptionFiles {
    static final List<String> METHODS = List.of("get", "post", "put", "patch", "delete");

    private static final String FOLDER = "openapi/";
    private static final String COMMON = "_common.yaml";
    private static final YAMLMapper YAML = YAMLMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private DescriptionFiles() {}

    static ObjectNode merge() {
        try {
            ObjectNode whole = read(COMMON);
            for (String name : subjects()) {
                add(whole, read(name), name);
            }
            return whole;
        } catch (IOException | URISyntaxException e) {
            throw new IllegalStateException("cannot read the API's description", e);
        }
    }

    private static List<String> subjects() throws IOException, URISyntaxException {
        URL common = resource(COMMON);
        List<String> names;
        if (common.openConnection() instanceof JarURLConnection inJar) {
            inJar.setUseCaches(false);
            try (JarFile jar = inJar.getJarFile()) {
                names = jar.stream()
                        .map(JarEntry::getName)
                        .filter(name -> name.startsWith(FOLDER))
                        .map(name -> name.substring(FOLDER.length()))
                        .toList();
            }
        } else {
            try (Stream<Path> files = Files.list(Path.of(common.toURI()).getParent())) {
                names = files.map(file -> String.valueOf(file.getFileName())).toList();
            }
        }
        return names.stream()
                .filter(name -> name.endsWith(".yaml") && !name.equals(COMMON))
                .sorted()
                .toList();
    }

    private static URL resource(String name) {
        return Objects.requireNonNull(DescriptionFiles.class.getResource("/" + FOLDER + name), name);
    }

    private static ObjectNode read(String name) throws IOException {
        try (InputStream in = resource(name).openStream()) {
            return YAML.readValue(in, ObjectNode.class);
        } catch (IOException e) {
            throw new IOException(name + ": " + e.getMessage(), e);
        }
    }

    private static void add(ObjectNode whole, ObjectNode subject, String file) {
        subject.path("tags").forEach(whole.withArrayProperty("tags")::add);
        String tag = subject.at("/tags/0/name").asText(file.replace(".yaml", ""));
        for (Map.Entry<String, JsonNode> path : subject.path("paths").properties()) {
            METHODS.stream()
                    .filter(path.getValue()::has)
                    .forEach(method -> complete((ObjectNode) path.getValue().path(method), method, tag));
            addAll(
                    whole.withObjectProperty("paths").withObjectProperty(path.getKey()),
                    path.getValue(),
                    file + ", " + path.getKey());
        }
        for (Map.Entry<String, JsonNode> kind : subject.path("components").properties()) {
            addAll(whole.withObjectProperty("components").withObjectProperty(kind.getKey()), kind.getValue(), file);
        }
    }

    private static void complete(ObjectNode operation, String method, String tag) {
        operation.putIfAbsent("tags", operation.arrayNode().add(tag));
        if (!operation.has("security")) {
            operation.putIfAbsent("x-role", operation.textNode(method.equals("get") ? "viewer" : "operator"));
        }
        operation
                .withObjectProperty("responses")
                .putIfAbsent("default", operation.objectNode().put("$ref", "#/components/responses/Problem"));
    }

    private static void addAll(ObjectNode to, JsonNode from, String place) {
        for (Map.Entry<String, JsonNode> entry : from.properties()) {
            JsonNode before = to.replace(entry.getKey(), entry.getValue());
            if (before != null && !before.equals(entry.getValue())) {
                throw new IllegalStateException(place + " defines " + entry.getKey() + " again");
            }
        }
    }
}
