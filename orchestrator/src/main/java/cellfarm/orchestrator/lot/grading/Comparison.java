package cellfarm.orchestrator.lot.grading;

import cellfarm.orchestrator.lot.specification.Spread;
import cellfarm.schema.lot.Measure;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One measure of an earlier lot.
 *
 * @param shift the present lot's median less that lot's
 */
public record Comparison(
        String lot,
        Measure measure,
        int count,
        double median,
        double robustSigma,
        @Nullable Double cpk,
        double shift,
        double shiftSigma,
        boolean shifted) {
    private static final double STANDARD_ERRORS = 3;

    /** Of what both lots measured in the same way. A shape's score has meaning only within its lot. */
    public static List<Comparison> of(List<Statistic> present, String lot, List<Statistic> earlier) {
        List<Comparison> comparisons = new ArrayList<>();
        for (Statistic now : present) {
            for (Statistic then : earlier) {
                Double nowSigma = now.robustSigma();
                Double thenSigma = then.robustSigma();
                if (now.measure() == then.measure()
                        && now.method().equals(then.method())
                        && now.measure() != Measure.SPECTRUM_SHAPE
                        && nowSigma != null
                        && thenSigma != null) {
                    double shift = now.median() - then.median();
                    double sigma = Math.hypot(
                            new Spread(now.count(), now.median(), nowSigma).medianSigma(now.count()),
                            new Spread(then.count(), then.median(), thenSigma).medianSigma(then.count()));
                    comparisons.add(new Comparison(
                            lot,
                            then.measure(),
                            then.count(),
                            then.median(),
                            thenSigma,
                            then.cpk(),
                            shift,
                            sigma,
                            Math.abs(shift) > STANDARD_ERRORS * sigma));
                }
            }
        }
        return comparisons;
    }
}
