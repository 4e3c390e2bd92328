package cellfarm.orchestrator.api;

import cellfarm.core.input.BadInputException;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** An object in a request. An unknown field is refused, so that a misspelt one is never silently left out. */
final class Fields {
    private final String place;
    private final JsonNode object;

    Fields(String place, JsonNode object, String... names) {
        this.place = place;
        this.object = object;
        List<String> known = List.of(names);
        if (!object.isObject() || !object.properties().stream().allMatch(field -> known.contains(field.getKey()))) {
            throw new BadInputException(
                    place + " must be a JSON object with no fields but " + String.join(", ", known));
        }
    }

    boolean has(String name) {
        return object.hasNonNull(name);
    }

    /** False when it is absent. */
    boolean flag(String name) {
        if (has(name) && !object.path(name).isBoolean()) {
            throw new BadInputException(name + " must be true or false");
        }
        return object.path(name).booleanValue();
    }

    String text(String name) {
        return text(name, object.path(name));
    }

    int whole(String name, int least, int greatest) {
        JsonNode value = object.path(name);
        if (!value.isInt() || value.intValue() < least || value.intValue() > greatest) {
            throw new BadInputException(name + " must be a whole number from " + least + " to " + greatest);
        }
        return value.intValue();
    }

    /** An optional number from 0 to 1. */
    Optional<Double> share(String name) {
        JsonNode value = object.path(name);
        if (has(name) && (!value.isNumber() || value.asDouble() < 0 || value.asDouble() > 1)) {
            throw new BadInputException(name + " must be a number from 0 to 1");
        }
        return has(name) ? Optional.of(value.asDouble()) : Optional.empty();
    }

    Fields object(String name, String... names) {
        return new Fields(name, object.path(name), names);
    }

    List<Fields> objects(String name, String... names) {
        if (!object.path(name).isArray()) {
            throw new BadInputException(place + " needs " + name + " as an array");
        }
        return object.path(name)
                .valueStream()
                .map(item -> new Fields("each of " + name, item, names))
                .toList();
    }

    double number(String name, double least, double greatest) {
        JsonNode value = object.path(name);
        if (!value.isNumber() || value.asDouble() < least || value.asDouble() > greatest) {
            throw new BadInputException(place + " needs " + name + " as a number from " + least + " to " + greatest);
        }
        return value.asDouble();
    }

    /** An optional object whose values are all text. */
    Map<String, String> texts(String name) {
        if (has(name) && !object.path(name).isObject()) {
            throw new BadInputException(name + " must be a JSON object of strings");
        }
        return object.path(name).properties().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, field -> text(name + "." + field.getKey(), field.getValue())));
    }

    /** An optional array of text. */
    List<String> textList(String name) {
        if (has(name) && !object.path(name).isArray()) {
            throw new BadInputException(name + " must be a JSON array of strings");
        }
        return object.path(name)
                .valueStream()
                .map(item -> text("each of " + name, item))
                .toList();
    }

    private String text(String name, JsonNode value) {
        if (!value.isTextual()) {
            throw new BadInputException(place + " needs " + name + " as a string");
        }
        return Request.withoutNul(name, value.textValue());
    }
}
