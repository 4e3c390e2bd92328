package cellfarm.core.campaign;

import org.jspecify.annotations.Nullable;

/**
 * A cell's reference test, with its age by then and where the figures came from.
 *
 * @param round 0 before any stress
 * @param days under stress; reference tests and waiting are not counted
 * @param throughputAh discharged under stress
 * @param stressTemperatureC the mean so far: of the cell's hottest sensor or, off a channel, of its chamber
 * @param sohPct the capacity against the cell's first; likewise the resistance
 * @param temperatureC the cell's as its capacity test began
 */
public record Checkpoint(
        String cell,
        int condition,
        int round,
        int cycles,
        double days,
        double throughputAh,
        @Nullable Double stressTemperatureC,
        double capacityAh,
        double capacitySigmaAh,
        double sohPct,
        @Nullable String resistance,
        @Nullable Double resistanceOhm,
        @Nullable Double resistanceSigmaOhm,
        @Nullable Double resistancePct,
        @Nullable Double temperatureC,
        long runId,
        int capacityStep,
        @Nullable Integer resistanceStep,
        String channel) {

    /** In cycles for a condition that cycles, and otherwise in days. */
    public double age(Condition of) {
        return of.cycles() ? cycles : days;
    }
}
