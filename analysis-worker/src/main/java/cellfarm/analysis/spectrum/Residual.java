package cellfarm.analysis.spectrum;

/** Measured less modelled impedance at one frequency, as shares of the measured magnitude. */
public record Residual(double frequencyHz, double real, double imag) {
    public static Residual of(SpectrumPoint measured, double realOhm, double imagOhm) {
        return new Residual(
                measured.frequencyHz(),
                (measured.realOhm() - realOhm) / measured.magnitudeOhm(),
                (measured.imagOhm() - imagOhm) / measured.magnitudeOhm());
    }

    public double largerPart() {
        return Math.max(Math.abs(real), Math.abs(imag));
    }
}
