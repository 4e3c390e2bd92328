package cellfarm.analysis.relaxation;

import cellfarm.analysis.spectrum.Spectrum;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/** A spectrum as a dense row of pairs of which none is negative, at any strength of regularisation. */
final class PassiveModel {
    static final double HARDLY_REGULARISED = 1e-8;

    private static final int PAIRS_A_DECADE = 10;
    private static final int MOST_PAIRS = 160;
    /** How far the time constants reach beyond the band, as factors. */
    private static final double FASTER = 3;

    private static final double SLOWER = 10;
    /** Keeps the equations solvable where columns are all but equal. */
    private static final double LEAST_RIDGE = 1e-11;

    final double[] tausS;
    final Design design;

    private final NonNegativeSolver solver;
    private final double[] penalties;

    PassiveModel(Spectrum spectrum) {
        double fastestS = 1 / (FASTER * 2 * Math.PI * spectrum.highestHz());
        double slowestS = SLOWER / (2 * Math.PI * spectrum.lowestHz());
        tausS = Design.logSpaced(fastestS, slowestS, (int)
                Math.min(MOST_PAIRS, 1 + PAIRS_A_DECADE * Math.log10(slowestS / fastestS)));
        boolean inductive = spectrum.rising().get(spectrum.points().size() - 1).imagOhm() > 0;
        design = new Design(spectrum, tausS, Design.logSpaced(fastestS, 30 * fastestS, inductive ? 5 : 0));
        double[][] columns = design.columns;
        solver = new NonNegativeSolver(
                Stream.of(columns).map(one -> products(columns, one)).toArray(double[][]::new),
                products(columns, design.target));
        // A pair's resistance is weighed against the impedance at its own frequency, as the residuals are.
        penalties = new double[columns.length];
        for (int pair = 0; pair < tausS.length; pair++) {
            double tauS = tausS[pair];
            double localOhm = Collections.min(
                            spectrum.points(),
                            Comparator.comparingDouble(point -> Math.abs(Math.log(point.radiansPerS() * tauS))))
                    .magnitudeOhm();
            penalties[Design.FIRST_PAIR + pair] = Math.pow(localOhm * design.lengths[Design.FIRST_PAIR + pair], -2);
        }
    }

    private static double[] products(double[][] columns, double[] with) {
        return Stream.of(columns)
                .mapToDouble(column -> NonNegativeSolver.dot(column, with))
                .toArray();
    }

    /** The coefficients of the design's columns. */
    double[] solve(double regularisation) {
        return solver.solve(Arrays.stream(penalties)
                .map(penalty -> regularisation * penalty + LEAST_RIDGE)
                .toArray());
    }

    double chi2(double[] coefficients) {
        return Math.pow(MathArrays.distance(design.modelled(coefficients), design.target), 2);
    }
}
