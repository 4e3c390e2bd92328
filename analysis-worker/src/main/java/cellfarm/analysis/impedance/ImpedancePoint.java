package cellfarm.analysis.impedance;

import org.apache.commons.math3.complex.Complex;

/**
 * The impedance at one frequency. The imaginary part is negative when capacitive.
 *
 * @param sigmaOhm the true impedance lies within twice this distance, in the complex plane, 95 times in 100
 * @param currentAmplitudeA the peak current at this frequency
 * @param undersampled whether the frequency is above half the sample rate
 */
public record ImpedancePoint(
        double frequencyHz,
        double realOhm,
        double imagOhm,
        double sigmaOhm,
        double currentAmplitudeA,
        boolean undersampled) {
    Complex impedanceOhm() {
        return new Complex(realOhm, imagOhm);
    }

    ImpedancePoint with(Complex impedanceOhm, double newSigmaOhm) {
        return new ImpedancePoint(
                frequencyHz,
                impedanceOhm.getReal(),
                impedanceOhm.getImaginary(),
                newSigmaOhm,
                currentAmplitudeA,
                undersampled);
    }

    public double magnitudeOhm() {
        return Math.hypot(realOhm, imagOhm);
    }
}
