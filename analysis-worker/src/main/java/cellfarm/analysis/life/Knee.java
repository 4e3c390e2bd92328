package cellfarm.analysis.life;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** The cycle after which fade is much faster: the joint of the two straight lines that fit best. */
final class Knee {
    private static final int LEAST_SIDE = 5;
    private static final double LEAST_SPEEDING = 2;
    /** A bend this early ends the cell's settling. */
    private static final double EARLIEST_SHARE = 0.2;

    private static final double LEAST_EXTRA_LOSS = 0.02;

    private Knee() {}

    static OptionalDouble in(Fade fade) {
        int best = -1;
        double leastSquares = Double.POSITIVE_INFINITY;
        for (int joint = LEAST_SIDE; joint < fade.size() - LEAST_SIDE; joint++) {
            double squares = squaresWithJoint(fade, fade.cycles()[joint]);
            if (squares < leastSquares) {
                leastSquares = squares;
                best = joint;
            }
        }
        if (best < 0
                || fade.cycles()[best] - fade.cycles()[0] < EARLIEST_SHARE * (fade.lastCycle() - fade.cycles()[0])) {
            return OptionalDouble.empty();
        }
        double before = Math.max(0, lossRate(fade, 0, best + 1));
        // A fade that has slowed again had a pause at its start, not a knee.
        double after =
                Math.min(lossRate(fade, best, fade.size()), lossRate(fade, (best + fade.size()) / 2, fade.size()));
        double extraAh = (after - before) * (fade.lastCycle() - fade.cycles()[best]);
        double scatterAh = Math.sqrt(leastSquares / fade.size());
        return after > LEAST_SPEEDING * before
                        && extraAh > Math.max(LEAST_EXTRA_LOSS * fade.capacitiesAh()[0], 5 * scatterAh)
                ? OptionalDouble.of(fade.cycles()[best])
                : OptionalDouble.empty();
    }

    private static double lossRate(Fade fade, int from, int to) {
        SimpleRegression line = new SimpleRegression();
        IntStream.range(from, to).forEach(at -> line.addData(fade.cycles()[at], fade.capacitiesAh()[at]));
        return -line.getSlope();
    }

    private static double squaresWithJoint(Fade fade, double joint) {
        OLSMultipleLinearRegression lines = new OLSMultipleLinearRegression();
        lines.newSampleData(
                fade.capacitiesAh(),
                Arrays.stream(fade.cycles())
                        .mapToObj(cycle -> new double[] {cycle - joint, Math.max(0, cycle - joint)})
                        .toArray(double[][]::new));
        return lines.calculateResidualSumOfSquares();
    }
}
