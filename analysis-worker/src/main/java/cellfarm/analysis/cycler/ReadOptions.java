package cellfarm.analysis.cycler;

import java.util.Map;
/** What a user says about a file where its content does not. Flags and HTTP parameters share these names. */
public record ReadOptions(Map<String, String> values) {
    public static final ReadOptions NONE = new ReadOptions(Map.of());
}
