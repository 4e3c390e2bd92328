package cellfarm.analysis.relaxation;

import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.linear.ArrayRealVector;
import java.util.stream.IntStream;
import java.util.List;
import java.util.Optional;
import cellfarm.analysis.spectrum.Residual;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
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
        int pairs = (int) Math.min(Math.max(3, Math.round(PAIRS_A_DECADE * spectrum.decades()) + 1), spectrum.frequencies() - 1);
        Design design = new Design(spectrum,
                Design.logSpaced(1 / (2 * Math.PI * spectrum.highestHz()), 1 / (2 * Math.PI * spectrum.lowestHz()), pairs));
        double[] coefficients = new SingularValueDecomposition(new Array2DRowRealMatrix(design.columns, false).transpose())
                .getSolver()
                .solve(new ArrayRealVector(design.target, false))
                .toArray();
        List<Residual> residuals = design.residuals(coefficients);
        boolean valid = IntStream.range(0, residuals.size()).allMatch(at -> {
            SpectrumPoint point = spectrum.points().get(at);
            return residuals.get(at).largerPart() <= LIMIT + SIGMAS * point.sigmaOhm() / point.magnitudeOhm();
        });
        return Optional.of(new KramersKronig(valid, residuals.stream().mapToDouble(Residual::largerPart).max().orElseThrow(), residuals));
    }
}
