package cellfarm.analysis.circuit;

import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import java.util.function.ToDoubleFunction;

/** χ² of a circuit against a spectrum, and its normal equations. It keeps its last evaluation, so one thread uses it. */
final class Misfit {
    final Circuit circuit;
    final Response response;
    final double[] real;
    final double[] imag;
    /** 1/|Z|². */
    final double[] weights;

    private final double[] realError;
    private final double[] imagError;

    Misfit(Circuit circuit, Spectrum spectrum) {
        this.circuit = circuit;
        response = new Response(circuit, each(spectrum, SpectrumPoint::frequencyHz));
        real = each(spectrum, SpectrumPoint::realOhm);
        imag = each(spectrum, SpectrumPoint::imagOhm);
        weights = each(spectrum, point -> 1 / (point.realOhm() * point.realOhm() + point.imagOhm() * point.imagOhm()));
        realError = new double[real.length];
        imagError = new double[real.length];
    }

    private static double[] each(Spectrum spectrum, ToDoubleFunction<SpectrumPoint> part) {
        return spectrum.points().stream().mapToDouble(part).toArray();
    }

    double chi2(double[] coordinates) {
        response.evaluate(circuit.root, coordinates);
        double[] modelReal = response.real();
        double[] modelImag = response.imag();
        for (int at = 0; at < real.length; at++) {
            realError[at] = real[at] - modelReal[at];
            imagError[at] = imag[at] - modelImag[at];
        }
        double chi2 = dot(realError, imagError, realError, imagError);
        return Double.isNaN(chi2) ? Double.POSITIVE_INFINITY : chi2;
    }

    /** Fills the lower triangle of JᵀJ, and Jᵀr, at the coordinates last given to {@link #chi2}. */
    void normalEquations(double[][] curvature, double[] downhill) {
        double[][] realSlopes = response.realSlopes;
        double[][] imagSlopes = response.imagSlopes;
        for (int row = 0; row < downhill.length; row++) {
            downhill[row] = dot(realSlopes[row], imagSlopes[row], realError, imagError);
            for (int column = 0; column <= row; column++) {
                curvature[row][column] = dot(realSlopes[row], imagSlopes[row], realSlopes[column], imagSlopes[column]);
            }
        }
    }

    /** The weighted inner product of two complex series. */
    double dot(double[] oneReal, double[] oneImag, double[] otherReal, double[] otherImag) {
        double sum = 0;
        for (int at = 0; at < weights.length; at++) {
            sum += weights[at] * (oneReal[at] * otherReal[at] + oneImag[at] * otherImag[at]);
        }
        return sum;
    }
}
