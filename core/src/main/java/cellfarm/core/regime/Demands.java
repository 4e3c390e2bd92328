package cellfarm.core.regime;

/** What a regime asks of a channel. Currents are magnitudes; the frequency is 0 without an excitation. */
public record Demands(double peakCurrentA, double maxVoltageV, double maxFrequencyHz) {}
