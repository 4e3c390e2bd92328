package cellfarm.analysis.cycling;

import cellfarm.analysis.capacity.Measured;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularMatrixException;
import org.apache.commons.math3.util.Pair;

/** A resting voltage as its final value and two decaying exponentials, the faster first. */
record Relaxation(Measured finalV, Measured fastV, Measured fastS, Measured slowV, Measured slowS) {
    private static final int BINS_A_DECADE = 12;
    private static final int FEWEST_BINS = 9;
    private static final int PARAMETERS = 5;

    /** Empty when the samples do not determine it. Each decade of time has the same weight. */
    static Optional<Relaxation> of(StepTrace trace) {
        Collection<List<StepTrace.Row>> bins = trace.rows().stream()
                .filter(row -> row.timeS() > 0)
                .collect(Collectors.groupingBy(
                        row -> (int) Math.floor(BINS_A_DECADE * Math.log10(row.timeS())),
                        TreeMap::new,
                        Collectors.toList()))
                .values();
        if (bins.size() < FEWEST_BINS) {
            return Optional.empty();
        }
        double[] timesS = bins.stream()
                .mapToDouble(bin ->
                        bin.stream().mapToDouble(StepTrace.Row::timeS).average().orElseThrow())
                .toArray();
        double[] voltagesV = bins.stream()
                .mapToDouble(bin -> bin.stream()
                        .mapToDouble(StepTrace.Row::voltageV)
                        .average()
                        .orElseThrow())
                .toArray();
        return DoubleStream.of(0.15, 0.35, 0.55)
                .mapToObj(share -> fit(timesS, voltagesV, share))
                .flatMap(Optional::stream)
                .min(Comparator.comparingDouble(LeastSquaresOptimizer.Optimum::getCost))
                .flatMap(best -> describe(best, timesS.length));
    }

    private static Optional<LeastSquaresOptimizer.Optimum> fit(double[] timesS, double[] voltagesV, double fastShare) {
        int last = timesS.length - 1;
        double halfV = (voltagesV[0] - voltagesV[last]) / 2;
        double[] start = {
            voltagesV[last],
            halfV,
            Math.log(timesS[(int) (fastShare * last)]),
            halfV,
            Math.log(timesS[(int) (0.85 * last)])
        };
        try {
            return Optional.of(new LevenbergMarquardtOptimizer()
                    .optimize(new LeastSquaresBuilder()
                            .start(start)
                            .target(voltagesV)
                            .model(point -> model(point.toArray(), timesS))
                            .maxEvaluations(300)
                            .maxIterations(300)
                            .build()));
        } catch (MathIllegalStateException noFit) {
            return Optional.empty();
        }
    }

    private static Pair<RealVector, RealMatrix> model(double[] p, double[] timesS) {
        double[] values = new double[timesS.length];
        double[][] slopes = new double[timesS.length][];
        for (int at = 0; at < timesS.length; at++) {
            double fast = timesS[at] * Math.exp(-Math.max(-30, p[2]));
            double slow = timesS[at] * Math.exp(-Math.max(-30, p[4]));
            values[at] = p[0] + p[1] * Math.exp(-fast) + p[3] * Math.exp(-slow);
            slopes[at] = new double[] {
                1, Math.exp(-fast), p[1] * fast * Math.exp(-fast), Math.exp(-slow), p[3] * slow * Math.exp(-slow)
            };
        }
        return new Pair<>(new ArrayRealVector(values, false), new Array2DRowRealMatrix(slopes, false));
    }

    private static Optional<Relaxation> describe(LeastSquaresOptimizer.Optimum best, int bins) {
        try {
            double[] p = best.getPoint().toArray();
            double[] sigmas = best.getSigma(1e-30)
                    .mapMultiply(best.getCost() / Math.sqrt(bins - PARAMETERS))
                    .toArray();
            int fast = p[2] < p[4] ? 1 : 3;
            int slow = 4 - fast;
            return Optional.of(new Relaxation(
                    new Measured(p[0], sigmas[0]),
                    new Measured(p[fast], sigmas[fast]),
                    new Measured(1, sigmas[fast + 1]).times(Math.exp(p[fast + 1])),
                    new Measured(p[slow], sigmas[slow]),
                    new Measured(1, sigmas[slow + 1]).times(Math.exp(p[slow + 1]))));
        } catch (SingularMatrixException e) {
            return Optional.empty();
        }
    }
}
