package cellfarm.analysis.circuit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * A circuit's impedance and its slopes along each coordinate, at fixed frequencies. A fit spends its time here, so
 * the arrays are reused and the common elements allocate nothing.
 */
final class Response {
    /** By coordinate, then frequency. */
    final double[][] realSlopes;

    final double[][] imagSlopes;

    private final Circuit circuit;
    private final double[] omega;
    private final double[] logOmega;
    /** One level for each depth of the circuit: real parts, then imaginary parts. */
    private final List<double[][]> levels = new ArrayList<>();

    Response(Circuit circuit, double[] frequenciesHz) {
        this.circuit = circuit;
        omega = Arrays.stream(frequenciesHz).map(hz -> 2 * Math.PI * hz).toArray();
        logOmega = Arrays.stream(omega).map(Math::log).toArray();
        realSlopes = new double[circuit.size()][omega.length];
        imagSlopes = new double[circuit.size()][omega.length];
    }

    double[] real() {
        return level(0)[0];
    }

    double[] imag() {
        return level(0)[1];
    }

    /** Evaluates the whole circuit or a part of it. */
    void evaluate(Node node, double[] coordinates) {
        evaluate(node, coordinates, 0);
    }

    private double[][] level(int depth) {
        while (levels.size() <= depth) {
            levels.add(new double[2][omega.length]);
        }
        return levels.get(depth);
    }

    private void evaluate(Node node, double[] x, int depth) {
        double[] real = level(depth)[0];
        double[] imag = level(depth)[1];
        if (node instanceof Node.Leaf leaf) {
            element(leaf, x, real, imag);
            return;
        }
        Node.Group group = (Node.Group) node;
        double[] partReal = level(depth + 1)[0];
        double[] partImag = level(depth + 1)[1];
        Arrays.fill(real, 0);
        Arrays.fill(imag, 0);
        for (Node part : group.parts()) {
            evaluate(part, x, depth + 1);
            if (group.parallel()) {
                invert(part, partReal, partImag);
            }
            add(partReal, real);
            add(partImag, imag);
        }
        if (group.parallel()) {
            invert(group, real, imag);
        }
    }

    private static void add(double[] part, double[] sum) {
        for (int at = 0; at < sum.length; at++) {
            sum[at] += part[at];
        }
    }

    /** Between impedance and admittance: the slope of 1/z is that of z times -1/z². */
    private void invert(Node node, double[] real, double[] imag) {
        for (int at = 0; at < real.length; at++) {
            double scale = 1 / (real[at] * real[at] + imag[at] * imag[at]);
            real[at] *= scale;
            imag[at] *= -scale;
        }
        for (int parameter = node.from(); parameter < node.to(); parameter++) {
            timesMinusSquare(real, imag, realSlopes[parameter], imagSlopes[parameter]);
        }
    }

    private static void timesMinusSquare(double[] real, double[] imag, double[] realSlope, double[] imagSlope) {
        for (int at = 0; at < real.length; at++) {
            double byReal = imag[at] * imag[at] - real[at] * real[at];
            double byImag = -2 * real[at] * imag[at];
            double was = realSlope[at];
            realSlope[at] = was * byReal - imagSlope[at] * byImag;
            imagSlope[at] = was * byImag + imagSlope[at] * byReal;
        }
    }

    private void element(Node.Leaf leaf, double[] x, double[] real, double[] imag) {
        int first = leaf.from();
        switch (leaf.element()) {
            case RESISTOR -> powerLaw(first, x[first], 0, 1, real, imag);
            case CAPACITOR -> powerLaw(first, -x[first], -1, -1, real, imag);
            case INDUCTOR -> powerLaw(first, x[first], 1, 1, real, imag);
            case WARBURG -> powerLaw(first, x[first] + Math.log(2) / 2, -0.5, 1, real, imag);
            case CONSTANT_PHASE -> {
                powerLaw(first, -x[first], -x[first + 1], -1, real, imag);
                exponentSlope(first + 1, -1, 0, real, imag);
            }
            case MODIFIED_INDUCTOR -> {
                powerLaw(first, x[first] * x[first + 1], x[first + 1], x[first + 1], real, imag);
                exponentSlope(first + 1, 1, x[first], real, imag);
            }
            default -> byFormula(leaf, x, real, imag);
        }
    }

    /** Z = exp(logFactor) (jω)^exponent, whose slope along the parameter is {@code slope} times Z. */
    private void powerLaw(
            int parameter, double logFactor, double exponent, double slope, double[] real, double[] imag) {
        double factor = Math.exp(logFactor);
        double cos = Math.abs(exponent) == 1 ? 0 : factor * Math.cos(exponent * Math.PI / 2);
        double sin = factor * Math.sin(exponent * Math.PI / 2);
        double[] realSlope = realSlopes[parameter];
        double[] imagSlope = imagSlopes[parameter];
        for (int at = 0; at < real.length; at++) {
            double power = exponent == 0
                    ? 1
                    : exponent == 1 ? omega[at] : exponent == -1 ? 1 / omega[at] : Math.exp(exponent * logOmega[at]);
            real[at] = cos * power;
            imag[at] = sin * power;
            realSlope[at] = slope * real[at];
            imagSlope[at] = slope * imag[at];
        }
    }

    /** ±Z ln(jω exp(logScale)). */
    private void exponentSlope(int parameter, double sign, double logScale, double[] real, double[] imag) {
        double[] realSlope = realSlopes[parameter];
        double[] imagSlope = imagSlopes[parameter];
        for (int at = 0; at < real.length; at++) {
            double log = logOmega[at] + logScale;
            realSlope[at] = sign * (real[at] * log - imag[at] * (Math.PI / 2));
            imagSlope[at] = sign * (imag[at] * log + real[at] * (Math.PI / 2));
        }
    }

    private void byFormula(Node.Leaf leaf, double[] x, double[] real, double[] imag) {
        double[] values = new double[leaf.to() - leaf.from()];
        Arrays.setAll(values, own -> circuit.value(leaf.from() + own, x[leaf.from() + own]));
        for (int at = 0; at < real.length; at++) {
            Complex[] result = Formulas.at(leaf.element(), values, omega[at]);
            real[at] = result[0].getReal();
            imag[at] = result[0].getImaginary();
            for (int own = 0; own < values.length; own++) {
                realSlopes[leaf.from() + own][at] = result[1 + own].getReal();
                imagSlopes[leaf.from() + own][at] = result[1 + own].getImaginary();
            }
        }
    }
}
