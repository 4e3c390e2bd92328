package cellfarm.core.regime;

import cellfarm.core.input.Problem;
import java.util.List;

/**
 * What a regime is expected to do, from a dry run. The figures cover what ran before any problem.
 *
 * @param warnings what a person should know, although the regime may run
 * @param maxSoc from 0 to 1, like the others
 * @param amplifiers how many it needs in parallel
 */
public record Forecast(
        boolean valid,
        List<Problem> problems,
        List<Problem> warnings,
        double durationS,
        double chargeAh,
        double dischargeAh,
        double peakCurrentA,
        double peakTemperatureC,
        double minVoltageV,
        double maxVoltageV,
        double initialSoc,
        double minSoc,
        double maxSoc,
        double finalSoc,
        long steps,
        long cycles,
        int amplifiers,
        long samples,
        long storageBytes) {
    /** For a regime that could not even be read. */
    public static Forecast refusing(List<Problem> problems) {
        return new Forecast(false, problems, List.of(), 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    }
}
