package cellfarm.core.campaign;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.YamlNode;
import cellfarm.core.message.Json;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.RegimeReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes a regime line by line, and remembers where in the campaign file each came from. */
final class RegimeText {
    private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{N}$][\\p{L}\\p{N} .%/${}()_*°-]*");

    private final StringBuilder text = new StringBuilder();
    private final List<Integer> lines = new ArrayList<>();

    static String scalar(String value) {
        return PLAIN.matcher(value).matches() ? value : Json.toText(value);
    }

    RegimeText line(int depth, String line, int from) {
        text.append("  ".repeat(depth)).append(line).append('\n');
        lines.add(from);
        return this;
    }

    RegimeText steps(int depth, int from, String... sentences) {
        Stream.of(sentences).forEach(sentence -> line(depth, "- " + sentence, from));
        return this;
    }

    /** A key with a value of the user's, of any shape. */
    RegimeText entry(int depth, String key, YamlNode value) {
        return copy(depth, scalar(key) + ":", value);
    }

    /** The regime, with the text of every file and built-in regime that it includes. */
    Procedure gather(String fileName, Function<String, Optional<String>> files) {
        Procedure alone = new Procedure(RegimeSource.of(fileName, text.toString()), List.copyOf(lines));
        try {
            return new Procedure(RegimeReader.gather(alone.source(), files), alone.lines());
        } catch (BadInputException e) {
            throw new BadInputException(
                    fileName, e.problems().stream().map(alone::inCampaign).toList());
        }
    }

    private RegimeText copy(int depth, String lead, YamlNode value) {
        if (value.isText()) {
            return line(depth, lead + " " + scalar(value.text()), value.line());
        }
        line(depth, lead, value.line());
        if (value.isList()) {
            value.list().forEach(item -> copy(depth + 1, "-", item));
        } else {
            value.map().forEach((key, inner) -> entry(depth + 1, key, inner));
        }
        return this;
    }
}
