package cellfarm.analysis.relaxation;

import cellfarm.analysis.spectrum.Residual;
import cellfarm.analysis.spectrum.Spectrum;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * A spectrum's distribution of relaxation times: non-negative RC pairs beside a resistor, an inductor and a capacitor.
 *
 * @param peaks the fastest first
 * @param peaksAreArcs whether the peaks were shared out as depressed arcs, and not cut at the valleys
 * @param regularisation the weight that was chosen for the penalty on the pairs' squares
 * @param rmsResidual of |Z_model − Z| / |Z|
 */
public record RelaxationTimes(
        List<Peak> peaks,
        boolean peaksAreArcs,
        double seriesResistanceOhm,
        double regularisation,
        double rmsResidual,
        List<Density> distribution,
        List<Residual> residuals) {
    public static final int FEWEST_FREQUENCIES = 5;

    /** No measured part is taken to be truer than this share of the magnitude. */
    private static final double LEAST_SCATTER = 3e-4;

    private static final double MOST_REGULARISATION = 10;

    /** The resistance for each unit of ln τ. */
    public record Density(double tauS, double densityOhm) {}

    /** Empty with fewer than {@link #FEWEST_FREQUENCIES}. */
    public static Optional<RelaxationTimes> of(Spectrum spectrum) {
        if (spectrum.frequencies() < FEWEST_FREQUENCIES) {
            return Optional.empty();
        }
        PassiveModel model = new PassiveModel(spectrum);
        double regularisation = strongestThatFits(model);
        double[] coefficients = model.solve(regularisation);
        double[] values = MathArrays.ebeDivide(coefficients, model.design.lengths);
        double[] tausS = model.tausS;
        double[] ohms = Arrays.copyOfRange(values, Design.FIRST_PAIR, Design.FIRST_PAIR + tausS.length);
        double spacing = Math.log(tausS[1] / tausS[0]);
        List<Residual> residuals = model.design.residuals(coefficients);
        double rms = Math.sqrt(residuals.stream()
                .mapToDouble(residual -> residual.real() * residual.real() + residual.imag() * residual.imag())
                .average()
                .orElseThrow());
        List<Peak> cut = Peaks.in(tausS, ohms, spectrum);
        Optional<List<Peak>> arcs =
                ArcPeaks.of(spectrum, cut.size(), coefficients[Design.CAPACITOR] > LEAST_SCATTER, rms);
        return Optional.of(new RelaxationTimes(
                arcs.orElse(cut),
                arcs.isPresent(),
                values[Design.RESISTOR],
                regularisation,
                rms,
                IntStream.range(0, tausS.length)
                        .mapToObj(at -> new Density(tausS[at], ohms[at] / spacing))
                        .toList(),
                residuals));
    }

    /**
     * The discrepancy principle. The hardly regularised fit tells the scatter, and the penalty grows for as long as
     * the misfit stays within what that scatter explains.
     */
    private static double strongestThatFits(PassiveModel model) {
        int rows = model.design.target.length;
        double regularisation = PassiveModel.HARDLY_REGULARISED;
        double[] closest = model.solve(regularisation);
        double used = Math.min(rows / 2.0, (double)
                Arrays.stream(closest).filter(value -> value > 0).count());
        double allowed = model.chi2(closest) * (1 + (used + Math.sqrt(2.0 * rows)) / (rows - used))
                + rows * LEAST_SCATTER * LEAST_SCATTER;
        while (regularisation < MOST_REGULARISATION
                && model.chi2(model.solve(regularisation * Math.sqrt(10))) <= allowed) {
            regularisation *= Math.sqrt(10);
        }
        return regularisation;
    }
}
