package cellfarm.analysis.model;

import java.util.Locale;
import java.util.regex.Pattern;

/** Column names as people vary them. */
public final class Names {
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}%]");

    private Names() {}

    /** In lower case, without spaces or punctuation. */
    public static String plain(String heading) {
        return PUNCTUATION.matcher(heading.toLowerCase(Locale.ROOT)).replaceAll("");
    }
}
