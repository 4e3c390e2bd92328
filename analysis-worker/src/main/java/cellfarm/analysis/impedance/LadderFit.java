package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.DiagonalMatrix;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * One ladder fitted to the samples of every staircase of a step and to the points that its sines gave, each staircase
 * with a drift of its own. The fit is Bayesian, so it also says how much the samples leave open.
 */
final class LadderFit {
    /** A cell changes a little between windows, so none is trusted beyond this share of its voltage. */
    private static final double BEST_PRECISION = 2e-4;

    private static final double SINE_PRECISION = 1e-3;
    /** The size of a cell's own inductance. A staircase cannot show it: its spike is over before the sample. */
    private static final double UNSEEN_H = 50e-9;

    private static final double SEEN_H = 10e-6;
    private static final int ROUNDS = 20;

    private final Ladder ladder;
    private final List<Window> windows = new ArrayList<>();
    private final List<ImpedancePoint> sines;
    private final double fastestHz;
    private final double slowestHz;
    private final double[] priorSigmas;
    private double[] unknowns;
    private RealMatrix covariance;

    LadderFit(Ladder ladder, List<Staircase.Drive> drives, List<ImpedancePoint> sines) {
        this.ladder = ladder;
        this.sines = sines;
        drives.forEach(drive -> windows.add(new Window(drive, ladder.size() + windows.size() * Basis.FIRST_TONE)));
        fastestHz = windows.stream()
                .mapToDouble(window -> 0.25 / window.span.intervalS())
                .max()
                .orElseThrow();
        slowestHz = drives.stream()
                .mapToDouble(drive -> drive.staircase().lowestHz())
                .min()
                .orElseThrow();
        priorSigmas = new double[ladder.size() + windows.size() * Basis.FIRST_TONE];
        double scaleOhm = windows.stream()
                .mapToDouble(window -> window.rmsV / window.rmsA)
                .max()
                .orElseThrow();
        Arrays.fill(priorSigmas, scaleOhm);
        priorSigmas[Ladder.RESISTOR] = 3 * scaleOhm;
        priorSigmas[Ladder.CAPACITOR] = 3 * scaleOhm * 2 * Math.PI * slowestHz;
        priorSigmas[Ladder.INDUCTOR] =
                sines.stream().anyMatch(sine -> sine.frequencyHz() >= fastestHz) ? SEEN_H : UNSEEN_H;
        windows.forEach(window -> Arrays.fill(
                priorSigmas, window.firstDrift, window.firstDrift + Basis.FIRST_TONE, window.span.voltage.width()));
        unknowns = new double[priorSigmas.length];
        covariance = solve();
        for (int round = 0; round < ROUNDS; round++) {
            learnPriors();
            covariance = solve();
        }
    }

    Complex impedanceOhm(double frequencyHz) {
        return ladder.impedanceOhm(unknowns, frequencyHz);
    }

    /** Of the real part and the imaginary part together. */
    double varianceOhm2(double frequencyHz) {
        double variance = 0;
        for (double[] part : ladder.parts(frequencyHz)) {
            for (int element = 0; element < part.length; element++) {
                for (int other = 0; other < part.length; other++) {
                    variance += part[element] * part[other] * covariance.getEntry(element, other);
                }
            }
        }
        return Math.max(0, variance);
    }

    /** In the order of a drive's columns. */
    double[] coefficients(int drive) {
        return windows.get(drive).coefficients();
    }

    /** How many samples' worth of noise the fit has taken from a drive, at most. */
    double termsUsed(int drive) {
        Window window = windows.get(drive);
        double terms = 0;
        for (int column = 0; column < window.columns; column++) {
            for (int other = 0; other < window.columns; other++) {
                terms += window.products.entry(column, other)
                        * covariance.getEntry(window.unknown(column), window.unknown(other));
            }
        }
        return terms / window.varianceV2();
    }

    private void learnPriors() {
        double[] withoutInductor = unknowns.clone();
        withoutInductor[Ladder.INDUCTOR] = 0;
        // The resistance near a time constant is of the order of the reactance there (Fuoss and Kirkwood, 1941).
        for (int pair = Ladder.FIRST_PAIR; pair < ladder.size(); pair++) {
            double frequencyHz = 1 / (2 * Math.PI * ladder.timeConstantS(pair));
            Complex nearOhm =
                    ladder.impedanceOhm(withoutInductor, Math.max(slowestHz, Math.min(fastestHz, frequencyHz)));
            double beyond = Math.min(1, Math.sqrt(fastestHz / frequencyHz));
            priorSigmas[pair] = beyond * 0.7 * Math.abs(nearOhm.getImaginary()) + 0.003 * nearOhm.abs();
        }
        for (Window window : windows) {
            window.learnNoise();
            // MacKay's update (Neural Computation 4, 1992) lets a term of drift fade unless the voltage calls for it.
            for (int term = window.firstDrift + 2; term < window.firstDrift + Basis.FIRST_TONE; term++) {
                double determined = 1 - covariance.getEntry(term, term) / Math.pow(priorSigmas[term], 2);
                double sigmaV = Math.abs(unknowns[term]) / Math.sqrt(Math.max(determined, 1e-6));
                priorSigmas[term] = Math.max(1e-4 * window.rmsV, Math.min(window.span.voltage.width(), sigmaV));
            }
        }
    }

    /** Updates the unknowns and returns their covariance. */
    private RealMatrix solve() {
        int size = priorSigmas.length;
        double[][] precision = new double[size][size];
        double[] pull = new double[size];
        windows.forEach(window -> window.addTo(precision, pull));
        sines.forEach(sine -> addSine(sine, precision, pull));
        for (int unknown = 0; unknown < size; unknown++) {
            for (int other = 0; other < size; other++) {
                precision[unknown][other] *= priorSigmas[unknown] * priorSigmas[other];
            }
            // The share keeps the matrix positive where rounding errors exceed the prior's 1.
            precision[unknown][unknown] += 1 + 1e-12 * precision[unknown][unknown];
        }
        DecompositionSolver solver =
                new CholeskyDecomposition(new Array2DRowRealMatrix(precision, false), 1, 0).getSolver();
        DiagonalMatrix scales = new DiagonalMatrix(priorSigmas);
        unknowns = scales.operate(
                solver.solve(new ArrayRealVector(scales.operate(pull))).toArray());
        return scales.multiply(scales.multiply(solver.getInverse()).transpose());
    }

    private void addSine(ImpedancePoint sine, double[][] precision, double[] pull) {
        double weight = Math.pow(Math.hypot(sine.sigmaOhm(), SINE_PRECISION * sine.magnitudeOhm()), -2);
        double[][] parts = ladder.parts(sine.frequencyHz());
        for (int element = 0; element < ladder.size(); element++) {
            pull[element] += weight * (parts[0][element] * sine.realOhm() + parts[1][element] * sine.imagOhm());
            for (int other = 0; other < ladder.size(); other++) {
                precision[element][other] +=
                        weight * (parts[0][element] * parts[0][other] + parts[1][element] * parts[1][other]);
            }
        }
    }

    /** The sums of products that stand for one staircase's samples. */
    private final class Window {
        final Span span;
        final int firstDrift;
        final int columns;
        final NormalEquations products;
        final double rmsV;
        final double rmsA;
        private double noiseV2;

        Window(Staircase.Drive drive, int firstDrift) {
            this.span = drive.staircase().span;
            this.firstDrift = firstDrift;
            columns = drive.columns();
            NormalEquations sums = new NormalEquations(columns + 1);
            int[] all = IntStream.rangeClosed(0, columns).toArray();
            drive.forEach((block, values) -> sums.add(values, all, block.rows));
            products = sums;
            double count = (double) span.count();
            double meanV = sums.entry(columns, ladder.size()) / count;
            rmsV = Math.sqrt(sums.entry(columns, columns) / count - meanV * meanV);
            rmsA = Math.sqrt(sums.entry(Ladder.RESISTOR, Ladder.RESISTOR) / count);
        }

        int unknown(int column) {
            return column < ladder.size() ? column : firstDrift + column - ladder.size();
        }

        double[] coefficients() {
            return IntStream.range(0, columns)
                    .mapToDouble(column -> unknowns[unknown(column)])
                    .toArray();
        }

        double varianceV2() {
            return Math.max(noiseV2, (double) span.count() * Math.pow(BEST_PRECISION * rmsV, 2));
        }

        void addTo(double[][] precision, double[] pull) {
            double weight = 1 / varianceV2();
            for (int column = 0; column < columns; column++) {
                pull[unknown(column)] += weight * products.entry(column, columns);
                for (int other = 0; other < columns; other++) {
                    precision[unknown(column)][unknown(other)] += weight * products.entry(column, other);
                }
            }
        }

        void learnNoise() {
            double[] coefficients = coefficients();
            double squaresV2 = products.entry(columns, columns);
            for (int column = 0; column < columns; column++) {
                squaresV2 -= 2 * coefficients[column] * products.entry(column, columns);
                for (int other = 0; other < columns; other++) {
                    squaresV2 += coefficients[column] * coefficients[other] * products.entry(column, other);
                }
            }
            noiseV2 = squaresV2 / (double) span.count();
        }
    }
}
