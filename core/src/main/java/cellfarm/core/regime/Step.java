package cellfarm.core.regime;

import java.util.List;

/**
 * One action, kept up until the first of its endings.
 *
 * @param text the step as written, with parameters filled in
 */
public record Step(int line, String text, Action action, List<Ending> endings, Logging logging) implements Node {
    public Step {
        endings = List.copyOf(endings);
    }
}
