package cellfarm.analysis.relaxation;

import cellfarm.analysis.spectrum.Residual;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The linear Kramers-Kronig test's verdict: whether a linear, causal and unchanging system could have given a spectrum.
 *
 * @param maxResidual the largest real or imaginary residual, as a share of the magnitude
 * @param residuals in the order of the spectrum's points
 */
public record KramersKronig(boolean valid, double maxResidual, List<Residual> residuals) {
    /** The largest residual of a valid spectrum, beyond three sigmas of the point where those are known. */
    public static final double LIMIT = 0.02;

    public static final int FEWEST_FREQUENCIES = 5;

    private static final double PAIRS_A_DECADE = 3;
    private static final double SIGMAS = 3;

    /** Empty with fewer than {@link #FEWEST_FREQUENCIES}, which the model would follow whatever they were. */
    public static Optional<KramersKronig> test(Spectrum spectrum) {
        if (spectrum.frequencies() < FEWEST_FREQUENCIES) {
            return Optional.empty();
        }
        int wantedPairs = (int) Math.max(3, Math.round(PAIRS_A_DECADE * spectrum.decades()) + 1);
        int pairs = Math.min(wantedPairs, spectrum.frequencies() - 2);
        double fastestS = 1 / (2 * Math.PI * spectrum.highestHz());
        Design design = new Design(
                spectrum,
                Design.logSpaced(fastestS, 1 / (2 * Math.PI * spectrum.lowestHz()), pairs),
                new double[] {fastestS / 3});
        KramersKronig linear = judge(
                spectrum,
                design.residuals(
                        new SingularValueDecomposition(new Array2DRowRealMatrix(design.columns, false).transpose())
                                .getSolver()
                                .solve(new ArrayRealVector(design.target, false))
                                .toArray()));
        if (pairs == wantedPairs) {
            return Optional.of(linear);
        }
        // Few points allow too few free pairs to follow a true spectrum. Pairs that cannot be negative may be many.
        PassiveModel passive = new PassiveModel(spectrum);
        KramersKronig dense = judge(spectrum, passive.design.residuals(passive.solve(PassiveModel.HARDLY_REGULARISED)));
        return Optional.of(dense.maxResidual < linear.maxResidual ? dense : linear);
    }

    private static KramersKronig judge(Spectrum spectrum, List<Residual> residuals) {
        boolean valid = IntStream.range(0, residuals.size()).allMatch(at -> {
            SpectrumPoint point = spectrum.points().get(at);
            return residuals.get(at).largerPart() <= LIMIT + SIGMAS * point.sigmaOhm() / point.magnitudeOhm();
        });
        return new KramersKronig(
                valid,
                residuals.stream().mapToDouble(Residual::largerPart).max().orElseThrow(),
                residuals);
    }
}
