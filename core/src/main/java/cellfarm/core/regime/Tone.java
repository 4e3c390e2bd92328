package cellfarm.core.regime;

/**
 * One point of a stepped-sine sweep.
 *
 * @param amplitude the peak current
 * @param cycles all that are played, including those that let the start transient die
 * @param settlingCycles how many of them the analysis leaves out
 */
public record Tone(double frequencyHz, Amount amplitude, int cycles, int settlingCycles) {}
