package cellfarm.simulator.cell;

/** The current {@code amplitudeA × cos(omega t + phaseRad)}, with t counted from the start of a step. */
public record Sine(double amplitudeA, double omegaRadPerS, double phaseRad) {
    double angleRad(double timeS) {
        return omegaRadPerS * timeS + phaseRad;
    }

    public double currentA(double timeS) {
        return amplitudeA * Math.cos(angleRad(timeS));
    }

    double chargeAs(double durationS) {
        // The product form keeps its digits at microhertz, where a difference of sines would not.
        return 2 * currentA(durationS / 2) * Math.sin(omegaRadPerS * durationS / 2) / omegaRadPerS;
    }
}
