package cellfarm.analysis.prbs;

/** A value and one standard deviation of it from noise and scatter. The instrument's calibration is not in it. */
public record Reading(double value, double sigma) {
    Reading times(double factor) {
        return new Reading(value * factor, sigma * factor);
    }
}
