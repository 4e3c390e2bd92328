package cellfarm.analysis.spectrum;

/**
 * The impedance at one frequency. The imaginary part is negative when capacitive.
 *
 * @param sigmaOhm the measurement's own uncertainty; 0 when it is not known
 */
public record SpectrumPoint(double frequencyHz, double realOhm, double imagOhm, double sigmaOhm) {
    public SpectrumPoint {
        double magnitudeOhm = Math.hypot(realOhm, imagOhm);
        if (!(frequencyHz > 0 && magnitudeOhm > 0 && sigmaOhm >= 0 && Double.isFinite(frequencyHz + magnitudeOhm))) {
            throw new IllegalArgumentException("not an impedance: " + realOhm + ", " + imagOhm + " ± " + sigmaOhm
                    + " Ω at " + frequencyHz + " Hz");
        }
    }

    public SpectrumPoint(double frequencyHz, double realOhm, double imagOhm) {
        this(frequencyHz, realOhm, imagOhm, 0);
    }

    public double magnitudeOhm() {
        return Math.hypot(realOhm, imagOhm);
    }

    public double phaseDegrees() {
        return Math.toDegrees(Math.atan2(imagOhm, realOhm));
    }

    public double radiansPerS() {
        return 2 * Math.PI * frequencyHz;
    }
}
