package cellfarm.analysis.worker;

import java.util.ArrayList;
import java.util.List;
/** The analyses that follow a step's indicators and spectrum. Their rows are written in this order. */
final class Analysers {
    static final List<Analyser> ALL = all();

    private Analysers() {}

    private static List<Analyser> all() {
        List<Analyser> all = new ArrayList<>();
        // Steps and cycles.

        // The cell's state.

        return List.copyOf(all);
    }
}
