package cellfarm.analysis.model;

import java.util.Locale;

/** Column names as people vary them. */
public final class Names {
    private Names() {}

    /** In lower case, without spaces or punctuation. */
    public static String plain(String heading) {
        return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}%]", "");
    }
}
