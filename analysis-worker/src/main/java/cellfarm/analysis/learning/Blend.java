package cellfarm.analysis.learning;

import cellfarm.analysis.model.Cholesky;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * How a committee's votes become a value and an interval, as learnt from its votes on groups that it had not seen.
 *
 * @param usualSpread the median disagreement among the members
 * @param halfWidth of the 90 % interval, where they disagree as usual
 * @param farthest the distance from the examples beyond which a spectrum is unlike them
 */
@SuppressWarnings("ArrayRecordComponent")
record Blend(double[] weights, double usualSpread, double halfWidth, double farthest) {
    private static final int SEATS = 20;
    private static final double COVERAGE = 0.9;
    private static final double FAR_MARGIN = 1.5;

    /** Votes on an example by a committee that had not seen its group. */
    record Trial(Committee.Votes votes, Example example) {
        double label() {
            return example.label();
        }
    }

    Blend {
        if (weights.length != Committee.MEMBERS || !(usualSpread > 0 && halfWidth >= 0 && farthest >= 0)) {
            throw new IllegalArgumentException("its weights or widths are not those of a trained model");
        }
    }

    static Blend of(List<Trial> trials) {
        double[] weights = elect(trials);
        Blend bare = new Blend(weights, 1, 0, 0);
        double[] errors = trials.stream()
                .mapToDouble(trial -> Math.abs(bare.value(trial.votes()) - trial.label()))
                .toArray();
        double usual = StatUtils.percentile(
                        trials.stream()
                                .mapToDouble(trial -> bare.spread(trial.votes()))
                                .toArray(),
                        50)
                + 0.1 * StatUtils.mean(errors)
                + Double.MIN_NORMAL;
        Blend unit = new Blend(weights, usual, 1, 0);
        double[] scores = IntStream.range(0, errors.length)
                .mapToDouble(at -> errors[at] / unit.halfWidth(trials.get(at).votes()))
                .toArray();
        double[] distances =
                trials.stream().mapToDouble(trial -> trial.votes().distance()).toArray();
        return new Blend(weights, usual, calibrated(trials, scores), FAR_MARGIN * StatUtils.percentile(distances, 99));
    }

    /**
     * The conformal percentile, the 0.9 (n + 1)th of n, takes errors to be independent. One cell's go together, so the
     * level is raised by half the standard error that the coverage has from group to group.
     */
    private static double calibrated(List<Trial> trials, double[] scores) {
        double plain = StatUtils.percentile(scores, 100 * COVERAGE);
        double[] coverages = IntStream.range(0, scores.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        at -> trials.get(at).example().group(),
                        TreeMap::new,
                        Collectors.averagingDouble(at -> scores[at] <= plain ? 1 : 0)))
                .values()
                .stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        double doubt = Math.sqrt(StatUtils.variance(coverages) / coverages.length);
        return StatUtils.percentile(scores, 100 * Math.min(1, COVERAGE + doubt / 2));
    }

    /** Caruana's selection: each seat goes to the member that lowers the error most, and a member may hold many. */
    private static double[] elect(List<Trial> trials) {
        double[] weights = new double[Committee.MEMBERS];
        double[] sums = new double[trials.size()];
        for (int seat = 1; seat <= SEATS; seat++) {
            double[] squares = new double[Committee.MEMBERS];
            for (int at = 0; at < sums.length; at++) {
                Trial trial = trials.get(at);
                for (int member = 0; member < squares.length; member++) {
                    squares[member] += Math.pow((sums[at] + trial.votes().values()[member]) / seat - trial.label(), 2);
                }
            }
            int best = IntStream.range(0, squares.length)
                    .boxed()
                    .min(Comparator.comparingDouble(member -> squares[member]))
                    .orElseThrow();
            weights[best] += 1.0 / SEATS;
            Arrays.setAll(sums, at -> sums[at] + trials.get(at).votes().values()[best]);
        }
        return weights;
    }

    double value(Committee.Votes votes) {
        return Cholesky.dot(weights, votes.values(), weights.length);
    }

    private double spread(Committee.Votes votes) {
        double value = value(votes);
        return Math.sqrt(IntStream.range(0, weights.length)
                .mapToDouble(at -> weights[at] * Math.pow(votes.values()[at] - value, 2))
                .sum());
    }

    double halfWidth(Committee.Votes votes) {
        return halfWidth * Math.hypot(1, spread(votes) / usualSpread) / Math.sqrt(2);
    }
}
