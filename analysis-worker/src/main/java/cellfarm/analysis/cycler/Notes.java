package cellfarm.analysis.cycler;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The warnings of one reading. A defect is told once, with how often it occurs and where first. */
final class Notes {
    private final Map<String, long[]> counted = new LinkedHashMap<>();

    void add(String warning) {
        counted.putIfAbsent(warning, new long[2]);
    }

    void count(String defect, int line) {
        counted.computeIfAbsent(defect, unused -> new long[] {0, line})[0]++;
    }

    int size() {
        return counted.size();
    }

    /** Takes over another's first notes, with their counts. */
    void addFirstOf(Notes other, int notes) {
        other.counted.entrySet().stream()
                .limit(notes)
                .forEach(note -> counted.putIfAbsent(note.getKey(), note.getValue()));
    }

    List<String> all() {
        return counted.entrySet().stream()
                .map(note -> {
                    long times = note.getValue()[0];
                    return note.getKey()
                            + (times == 0
                                    ? ""
                                    : (times == 1 ? " (line " : " (" + times + " times, first on line ")
                                            + note.getValue()[1] + ")");
                })
                .toList();
    }
}
