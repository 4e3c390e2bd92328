package cellfarm.core.regime;

import java.util.Map;

/**
 * A regime as the user wrote it, with all that is needed to read it again the same way.
 *
 * @param fileName for messages
 * @param files the text of each file it refers to, by the name it uses
 * @param parameters values given at submission, which replace the defaults
 */
public record RegimeSource(String fileName, String text, Map<String, String> files, Map<String, String> parameters) {
    public RegimeSource {
        files = Map.copyOf(files);
        parameters = Map.copyOf(parameters);
    }

    public static RegimeSource of(String fileName, String text) {
        return new RegimeSource(fileName, text, Map.of(), Map.of());
    }
}
