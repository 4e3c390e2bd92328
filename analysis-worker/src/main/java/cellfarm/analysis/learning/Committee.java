package cellfarm.analysis.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Every learner in every view, fitted to the same examples. */
final class Committee {
    static final int MEMBERS = View.values().length * Learner.values().length;

    /** How far beyond the labels, as a share of their range, a member may vote. One odd spectrum can throw it anywhere. */
    private static final double REACH = 0.25;

    private final List<Features> views;
    private final double lowest;
    private final double highest;
    private final List<ToDoubleFunction<double[]>> members = new ArrayList<>();

    /** What each member says of a spectrum, and how far that is from the nearest example. */
    @SuppressWarnings("ArrayRecordComponent")
    record Votes(double[] values, double distance) {}

    Committee(List<Example> examples) {
        DoubleSummaryStatistics labels =
                examples.stream().mapToDouble(Example::label).summaryStatistics();
        double margin = REACH * (labels.getMax() - labels.getMin());
        lowest = labels.getMin() - margin;
        highest = labels.getMax() + margin;
        views = Arrays.stream(View.values())
                .map(view -> new Features(view, examples))
                .toList();
        for (Features features : views) {
            LabelCurve curve = new LabelCurve(features);
            Arrays.stream(Learner.values()).forEach(learner -> members.add(learner.fit(features, curve)));
        }
    }

    Votes on(Example example) {
        List<double[]> features = views.stream().map(view -> view.of(example)).toList();
        double[] values = new double[MEMBERS];
        Arrays.setAll(
                values,
                at -> Math.max(
                        lowest,
                        Math.min(highest, members.get(at).applyAsDouble(features.get(at / Learner.values().length)))));
        return new Votes(
                values, views.get(List.of(View.values()).indexOf(View.BODE)).distanceToNearest(example));
    }
}
