package cellfarm.core.message;

import cellfarm.core.regime.Demands;
import java.util.Locale;
import java.util.Optional;

/**
 * What a channel can do. The current is a magnitude, for all its units together.
 *
 * @param shortestLevelS of a pulse train or a profile; 0 when it plays any that can be written
 * @param withoutTemperature whether it has no sensor on the cell
 */
public record Capabilities(
        String driver,
        int units,
        double maxCurrentA,
        double maxVoltageV,
        double maxFrequencyHz,
        double shortestLevelS,
        boolean withoutTemperature) {
    public Capabilities(String driver, int units, double maxCurrentA, double maxVoltageV, double maxFrequencyHz) {
        this(driver, units, maxCurrentA, maxVoltageV, maxFrequencyHz, 0, false);
    }

    /** What so many such units can do together. */
    public Capabilities inParallel(int count) {
        return new Capabilities(
                driver,
                units * count,
                maxCurrentA * count,
                maxVoltageV,
                maxFrequencyHz,
                shortestLevelS,
                withoutTemperature);
    }

    /** Why this channel cannot meet the demands, or empty when it can. */
    public Optional<String> shortfall(Demands demands) {
        return exceeds(demands.peakCurrentA(), maxCurrentA, "A")
                .or(() -> exceeds(demands.maxVoltageV(), maxVoltageV, "V"))
                .or(() -> exceeds(demands.maxFrequencyHz(), maxFrequencyHz, "Hz"))
                .or(() -> exceeds(demands.sineBiasA(), maxCurrentA * (units - 1) / units, "A of bias beneath a sine"))
                .or(() -> tooShort(demands.shortestLevelS()))
                .or(() -> demands.temperature() && withoutTemperature
                        ? Optional.of("the regime goes by the cell's temperature and the channel has no sensor")
                        : Optional.empty());
    }

    private Optional<String> tooShort(double levelS) {
        return levelS == 0 || levelS >= shortestLevelS
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "the regime needs a level of %.0f ms and the channel's shortest is %.0f ms",
                        1e3 * levelS,
                        1e3 * shortestLevelS));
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
