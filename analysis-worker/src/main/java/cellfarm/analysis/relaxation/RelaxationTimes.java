package cellfarm.analysis.relaxation;

import cellfarm.analysis.spectrum.Residual;
import org.apache.commons.math3.util.MathArrays;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.List;
import java.util.Optional;
import cellfarm.analysis.spectrum.Spectrum;
import java.util.stream.Stream;
/**
 * A spectrum's distribution of relaxation times: non-negative RC pairs beside a resistor, an inductor and a capacitor.
 *
 * @param peaks the fastest first
 * @param peaksAreArcs whether the peaks were shared out as depressed arcs, and not cut at the valleys
 * @param regularisation the weight that was chosen for the penalty on the pairs' squares
 * @param rmsResidual of |Z_model − Z| / |Z|
 */
public record RelaxationTimes(
        List<Peak> peaks, boolean peaksAreArcs, double seriesResistanceOhm, double regularisation, double rmsResidual, List<Density> distribution, List<Residual> residuals) {
    public static final int FEWEST_FREQUENCIES = 5;

    private static final int PAIRS_A_DECADE = 10;
    private static final int MOST_PAIRS = 160;
    /** How far the time constants reach beyond the band, as factors. */
    private static final double FASTER = 3;

    private static final double SLOWER = 10;
    /** No measured part is taken to be truer than this share of the magnitude. */
    private static final double LEAST_SCATTER = 3e-4;

    /** The resistance for each unit of ln τ. */
    public record Density(double tauS, double densityOhm) {}

    /** Empty with fewer than {@link #FEWEST_FREQUENCIES}. */
    public static Optional<RelaxationTimes> of(Spectrum spectrum) {
        if (spectrum.frequencies() < FEWEST_FREQUENCIES) {
            return Optional.empty();
        }
        double fastestS = 1 / (FASTER * 2 * Math.PI * spectrum.highestHz());
        double slowestS = SLOWER / (2 * Math.PI * spectrum.lowestHz());
        double[] tausS = Design.logSpaced(fastestS, slowestS, (int) Math.min(MOST_PAIRS, 1 + PAIRS_A_DECADE * Math.log10(slowestS / fastestS)));
        Design design = new Design(spectrum, tausS);
        Solution chosen = smoothestThatFits(design, spectrum, tausS);
        double[] values = MathArrays.ebeDivide(chosen.coefficients, design.lengths);
        double[] ohms = Arrays.copyOfRange(values, Design.FIRST_PAIR, values.length);
        double spacing = Math.log(tausS[1] / tausS[0]);
        List<Residual> residuals = design.residuals(chosen.coefficients);
        double meanSquare = residuals.stream()
                .mapToDouble(residual -> residual.real() * residual.real() + residual.imag() * residual.imag())
                .average()
                .orElseThrow();
        List<Peak> cut = Peaks.in(tausS, ohms, spectrum);
        Optional<List<Peak>> arcs = ArcPeaks.of(spectrum, cut.size(), chosen.coefficients[Design.CAPACITOR] > LEAST_SCATTER, Math.sqrt(meanSquare));
        return Optional.of(new RelaxationTimes(arcs.orElse(cut), arcs.isPresent(), values[Design.RESISTOR], chosen.regularisation, Math.sqrt(meanSquare),
                IntStream.range(0, tausS.length).mapToObj(at -> new Density(tausS[at], ohms[at] / spacing)).toList(), residuals));
    }

    /**
     * The discrepancy principle. The hardly regularised fit tells the scatter, and the penalty grows for as long as
     * the misfit stays within what that scatter explains.
     */
    private static Solution smoothestThatFits(Design design, Spectrum spectrum, double[] tausS) {
        int rows = design.target.length;
        double[][] products = Stream.of(design.columns)
                .map(one -> Stream.of(design.columns).mapToDouble(other -> NonNegativeSolver.dot(one, other, rows)).toArray())
                .toArray(double[][]::new);
        NonNegativeSolver solver = new NonNegativeSolver(products,
                Stream.of(design.columns).mapToDouble(column -> NonNegativeSolver.dot(column, design.target, rows)).toArray());
        // A pair's resistance is weighed against the impedance at its own frequency, as the residuals are.
        double[] penalties = new double[products.length];
        for (int pair = 0; pair < tausS.length; pair++) {
            double tauS = tausS[pair];
            double localOhm = Collections.min(spectrum.points(), Comparator.comparingDouble(point -> Math.abs(Math.log(point.radiansPerS() * tauS)))).magnitudeOhm();
            penalties[Design.FIRST_PAIR + pair] = Math.pow(localOhm * design.lengths[Design.FIRST_PAIR + pair], -2);
        }
        DoubleFunction<Solution> solve = weight -> {
            double[] coefficients = solver.solve(Arrays.stream(penalties).map(penalty -> weight * penalty + 1e-11).toArray());
            return new Solution(coefficients, weight, Math.pow(MathArrays.distance(design.modelled(coefficients), design.target), 2));
        };
        Solution chosen = solve.apply(1e-8);
        double used = Math.min(rows / 2.0, Arrays.stream(chosen.coefficients).filter(value -> value > 0).count());
        double allowed = chosen.chi2 * (1 + (used + Math.sqrt(2.0 * rows)) / (rows - used)) + rows * LEAST_SCATTER * LEAST_SCATTER;
        for (int halfDecades = -15; halfDecades <= 2; halfDecades++) {
            Solution smoother = solve.apply(Math.pow(10, halfDecades / 2.0));
            if (smoother.chi2 > allowed) {
                break;
            }
            chosen = smoother;
        }
        return chosen;
    }

    private static final class Solution {
        final double[] coefficients;
        final double regularisation;
        final double chi2;

        Solution(double[] coefficients, double regularisation, double chi2) {
            this.coefficients = coefficients;
            this.regularisation = regularisation;
            this.chi2 = chi2;
        }
    }
}
