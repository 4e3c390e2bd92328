package cellfarm.analysis.learning;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.util.FastMath;

/** Ways of writing a spectrum as features. Which one shows a label best differs from cell to cell. */
enum View {
    /** Conductance and susceptance, in which the low resistances of a warm, half-full cell are not dwarfed. */
    ADMITTANCE,
    /** The logarithm of the magnitude, and the phase on a scale that is logarithmic above half a degree. */
    BODE,
    /** The length and direction of each step along the Nyquist curve, which contact resistance does not change. */
    SHAPE;

    private static final double SMALL_PHASE_RAD = 0.01;

    double[] of(Example example) {
        DoubleStream.Builder features = DoubleStream.builder();
        Complex before = Complex.ZERO;
        for (int at = 0; at < example.realOhm().length; at++) {
            Complex ohm = new Complex(example.realOhm()[at], example.imagOhm()[at]);
            if (this == ADMITTANCE) {
                features.add(ohm.reciprocal().getReal()).add(ohm.reciprocal().getImaginary());
            } else if (this == BODE) {
                features.add(Math.log(ohm.abs())).add(FastMath.asinh(ohm.getArgument() / SMALL_PHASE_RAD));
            } else if (at > 0) {
                Complex step = ohm.subtract(before);
                double length = Math.max(step.abs(), 1e-5 * ohm.abs());
                features.add(Math.log(length)).add(step.getReal() / length).add(step.getImaginary() / length);
            }
            before = ohm;
        }
        return features.build().toArray();
    }
}
