package cellfarm.analysis.relaxation;

import cellfarm.analysis.spectrum.Residual;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/**
 * The weighted linear model of a spectrum as a resistor, an inductor, a capacitor, RC pairs and then RL pairs in
 * series. The RL pairs are the losses of leads and windings, by which the real part rises with frequency. Rows hold
 * the real and the imaginary part of each point in turn, and every column has length 1.
 */
final class Design {
    static final int RESISTOR = 0;
    static final int INDUCTOR = 1;
    static final int CAPACITOR = 2;
    static final int FIRST_PAIR = 3;

    /** A point whose sigma is above this share of its magnitude weighs less. */
    private static final double GOOD_SIGMA = 0.005;

    final double[][] columns;
    final double[] target;
    /** A coefficient over its column's length is in ohms, henries or inverse farads. */
    final double[] lengths;

    private final List<SpectrumPoint> points;
    private final double[] weights;

    Design(Spectrum spectrum, double[] tausS, double[] inductiveTausS) {
        points = spectrum.points();
        columns = new double[FIRST_PAIR + tausS.length + inductiveTausS.length][2 * points.size()];
        target = new double[2 * points.size()];
        weights = new double[points.size()];
        for (int at = 0; at < points.size(); at++) {
            SpectrumPoint point = points.get(at);
            double weight = 1 / Math.max(point.magnitudeOhm(), point.sigmaOhm() / GOOD_SIGMA);
            double omega = point.radiansPerS();
            weights[at] = weight;
            target[2 * at] = weight * point.realOhm();
            target[2 * at + 1] = weight * point.imagOhm();
            columns[RESISTOR][2 * at] = weight;
            columns[INDUCTOR][2 * at + 1] = weight * omega;
            columns[CAPACITOR][2 * at + 1] = -weight / omega;
            for (int pair = 0; pair < tausS.length; pair++) {
                double turns = omega * tausS[pair];
                columns[FIRST_PAIR + pair][2 * at] = weight / (1 + turns * turns);
                columns[FIRST_PAIR + pair][2 * at + 1] = -weight * turns / (1 + turns * turns);
            }
            for (int pair = 0; pair < inductiveTausS.length; pair++) {
                double turns = omega * inductiveTausS[pair];
                columns[FIRST_PAIR + tausS.length + pair][2 * at] = weight * turns * turns / (1 + turns * turns);
                columns[FIRST_PAIR + tausS.length + pair][2 * at + 1] = weight * turns / (1 + turns * turns);
            }
        }
        lengths = Stream.of(columns).mapToDouble(MathArrays::safeNorm).toArray();
        for (int column = 0; column < columns.length; column++) {
            MathArrays.scaleInPlace(1 / lengths[column], columns[column]);
        }
    }

    static double[] logSpaced(double first, double last, int count) {
        return IntStream.range(0, count)
                .mapToDouble(at -> first * Math.pow(last / first, at / Math.max(1.0, count - 1)))
                .toArray();
    }

    double[] modelled(double[] coefficients) {
        double[] rows = new double[target.length];
        for (int column = 0; column < columns.length; column++) {
            for (int row = 0; coefficients[column] != 0 && row < rows.length; row++) {
                rows[row] += coefficients[column] * columns[column][row];
            }
        }
        return rows;
    }

    List<Residual> residuals(double[] coefficients) {
        double[] rows = modelled(coefficients);
        return IntStream.range(0, points.size())
                .mapToObj(at -> Residual.of(points.get(at), rows[2 * at] / weights[at], rows[2 * at + 1] / weights[at]))
                .toList();
    }
}
