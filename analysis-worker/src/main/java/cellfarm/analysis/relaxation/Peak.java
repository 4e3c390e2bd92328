package cellfarm.analysis.relaxation;

/**
 * One process in a distribution of relaxation times.
 *
 * @param inBand false when its frequency, 1/(2πτ), was not measured, so that both figures are extrapolated
 */
public record Peak(double tauS, double resistanceOhm, boolean inBand) {}
