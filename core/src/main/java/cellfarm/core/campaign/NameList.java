package cellfarm.core.campaign;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a list of cells, channels or chambers, in which {@code A08..A12} stands for five. */
final class NameList {
    static final int MAX_NAMES = 2000;
    private static final int MAX_CHARACTERS = 128;
    private static final Pattern RANGE = Pattern.compile("(.*?)(\\d{1,15}) ?\\.\\. ?(.*?)(\\d{1,15})");
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][^\\p{C}/\\\\,]*");

    private NameList() {}

    static List<String> read(YamlNode node) {
        Map<String, Integer> lines = new LinkedHashMap<>();
        Problems problems = new Problems("");
        for (YamlNode item : MatrixReader.each(node)) {
            for (String name : problems.attempt(() -> expand(item)).orElse(List.of())) {
                Integer first = lines.putIfAbsent(name, item.line());
                if (first != null) {
                    problems.add(item.line(), name + " is named twice, first on line " + first + ". Remove one.");
                }
            }
            if (lines.size() > MAX_NAMES) {
                throw tooMany(item);
            }
        }
        problems.throwIfAny();
        return List.copyOf(lines.keySet());
    }

    private static List<String> expand(YamlNode item) {
        String text = item.text();
        if (text.length() > MAX_CHARACTERS || !NAME.matcher(text).matches()) {
            throw item.problem("A name starts with a letter or digit, has at most " + MAX_CHARACTERS
                    + " characters, and has no slash or comma. Write several as a list: [A1, A2].");
        }
        if (!text.contains("..")) {
            return List.of(text);
        }
        Matcher range = RANGE.matcher(text);
        if (!range.matches()
                || !(range.group(3).isEmpty() || range.group(3).equals(range.group(1)))
                || Long.parseLong(range.group(2)) > Long.parseLong(range.group(4))) {
            throw item.problem("'" + text + "' is not a range. Write it like A01..A12.");
        }
        long first = Long.parseLong(range.group(2));
        long count = Long.parseLong(range.group(4)) - first + 1;
        if (count > MAX_NAMES) {
            throw tooMany(item);
        }
        String digits = "%0" + range.group(2).length() + "d";
        return IntStream.range(0, (int) count)
                .mapToObj(index -> range.group(1) + String.format(Locale.ROOT, digits, first + index))
                .toList();
    }

    private static BadInputException tooMany(YamlNode item) {
        return item.problem("A list has at most " + MAX_NAMES + " names.");
    }
}
