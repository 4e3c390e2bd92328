package cellfarm.core.message;

import cellfarm.core.regime.Demands;
import java.util.Locale;
import java.util.Optional;

/** What a channel can do. The current is a magnitude, for all its units together. */
public record Capabilities(String driver, int units, double maxCurrentA, double maxVoltageV, double maxFrequencyHz) {
    /** What so many such units can do together. */
    public Capabilities inParallel(int count) {
        return new Capabilities(driver, units * count, maxCurrentA * count, maxVoltageV, maxFrequencyHz);
    }

    /** Why this channel cannot meet the demands, or empty when it can. */
    public Optional<String> shortfall(Demands demands) {
        return exceeds(demands.peakCurrentA(), maxCurrentA, "A")
                .or(() -> exceeds(demands.maxVoltageV(), maxVoltageV, "V"))
                .or(() -> exceeds(demands.maxFrequencyHz(), maxFrequencyHz, "Hz"))
                .or(() -> exceeds(demands.sineBiasA(), maxCurrentA * (units - 1) / units, "A of bias beneath a sine"));
    }

    private static Optional<String> exceeds(double needed, double most, String unit) {
        return needed <= most
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "the regime needs %.4g %s and the channel reaches %.4g %s",
                        needed,
                        unit,
                        most,
                        unit));
    }
}
