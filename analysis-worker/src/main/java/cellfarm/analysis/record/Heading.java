package cellfarm.analysis.record;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column's heading, such as "Test Time / s", "I (mA)" or "voltage_volt".
 *
 * @param name its words in lower case, joined without spaces
 * @param unit as written; empty when there is none
 */
record Heading(String name, String unit) {
    private static final int LONGEST = 80;
    private static final Pattern MARKED_UNIT = Pattern.compile("(.+?)(?:[/(\\[,]| in )\\s*([^)\\]]*?)\\s*[)\\]]?");
    private static final Pattern LAST_WORD = Pattern.compile("(.+)[ _-](\\p{L}+)");

    /** The ways to read a heading, since "test_time" and "time_s" look alike. */
    static List<Heading> readings(String text) {
        if (text.isEmpty() || text.length() > LONGEST || Character.isDigit(text.charAt(text.length() - 1))) {
            return List.of();
        }
        Matcher marked = MARKED_UNIT.matcher(text);
        if (marked.matches()) {
            return List.of(of(marked.group(1), marked.group(2)));
        }
        Matcher worded = LAST_WORD.matcher(text);
        return worded.matches() ? List.of(of(text, ""), of(worded.group(1), worded.group(2))) : List.of(of(text, ""));
    }

    private static Heading of(String name, String unit) {
        return new Heading(name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]", ""), unit);
    }
}
