package cellfarm.analysis.model;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;

/**
 * A kind of model file: a JSON object that starts with {@code format} and {@code version}.
 *
 * @param command the one that writes such a file
 */
public record ModelFormat<T>(String name, int version, Class<T> type, String command) {
    public String write(T model) {
        ObjectNode file = Json.MAPPER.createObjectNode().put("format", name).put("version", version);
        return Json.toText(file.setAll(Json.MAPPER.<ObjectNode>valueToTree(model)));
    }

    /** Whether a text says that it is of this kind. */
    public boolean names(String text) {
        try {
            return name.equals(Json.read(text, JsonNode.class).path("format").asText());
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /** Throws {@link BadInputException} for another kind or version, and for a damaged file. */
    public T read(String source, String text) {
        String remedy = "; make one with 'cellfarm " + command + "'";
        if (!names(text)) {
            throw new BadInputException(source, 0, "this is not a whole " + name + " file" + remedy);
        }
        JsonNode file = Json.read(text, JsonNode.class);
        if (file.path("version").asInt() != version) {
            throw new BadInputException(
                    source,
                    0,
                    "the model has version " + file.path("version").asInt() + " and this cellfarm reads version "
                            + version + "; use the cellfarm that wrote it, or build it again with 'cellfarm " + command
                            + "'");
        }
        try {
            return Json.MAPPER
                    .readerFor(type)
                    .with(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
                    .with(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
                    .readValue(file);
        } catch (IOException e) {
            String cause = e.getCause() instanceof IllegalArgumentException refused
                    ? refused.getMessage()
                    : "a field is missing or of the wrong kind";
            throw new BadInputException(source, 0, "the model is damaged (" + cause + ")" + remedy);
        }
    }
}
