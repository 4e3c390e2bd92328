package cellfarm.analysis.prbs;

import cellfarm.analysis.impedance.SampleSource;
import cellfarm.core.excitation.PrbsMode;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The indicators of Fairweather's thesis (Sheffield, 2015), over whole periods at one clock.
 *
 * @param driftMvPerMin the slope of the periods' mean voltages; null with a single period
 * @param resistanceOhm the slope of voltage on current: the real part of the impedance, averaged over the band
 * @param clippedPct the share of the charging samples in which the voltage is at its highest and the current cut down
 */
public record PrbsIndicators(
        PrbsMode mode,
        double clockHz,
        int periods,
        Reading meanVoltageV,
        @Nullable Reading driftMvPerMin,
        Reading resistanceOhm,
        double clippedPct,
        boolean endOfCharge) {
    public static final String METHOD = "means over whole periods of a PRBS";
    public static final int METHOD_VERSION = 1;
    private static final int FEWEST_SAMPLES = 7;
    private static final double FULL_FROM_PCT = 2;

    /** Empty when there are too few samples or the current never changes. A mode not known is told from the current. */
    public static Optional<PrbsIndicators> of(SampleSource record, Periods periods, @Nullable PrbsMode knownMode) {
        SampleSource samples = periods.of(record);
        Levels levels = new Levels(samples);
        if (levels.currentA.getCount() < (long) FEWEST_SAMPLES * periods.count() || levels.swingA() == 0) {
            return Optional.empty();
        }
        PeriodMeans means = new PeriodMeans(samples, periods, levels);
        PrbsMode mode = knownMode != null ? knownMode : levels.mode();
        double clippedPct = mode == PrbsMode.DISCHARGE ? 0 : clippedPct(samples, levels);
        return Optional.of(new PrbsIndicators(
                mode,
                periods.clockHz(),
                periods.count(),
                new Reading(
                        levels.voltageV.getAverage(), levels.noiseV() / Math.sqrt((double) levels.voltageV.getCount())),
                means.driftVPerS().map(drift -> drift.times(60e3)).orElse(null),
                means.resistanceOhm(),
                clippedPct,
                clippedPct >= FULL_FROM_PCT));
    }

    private static double clippedPct(SampleSource samples, Levels levels) {
        double swingV = levels.voltageV.getMax() - levels.voltageV.getMin();
        double ceilingV = levels.voltageV.getMax() - Math.min(0.05 * swingV, 0.005 * swingV + 6 * levels.noiseV());
        double peakA = levels.currentA.getMax();
        long[] chargingAndClipped = new long[2];
        samples.forEach((timeS, voltageV, currentA) -> {
            boolean clipped = voltageV >= ceilingV && currentA < 0.9 * peakA && currentA > 0.001 * peakA;
            chargingAndClipped[0] += clipped || currentA > 0.1 * peakA ? 1 : 0;
            chargingAndClipped[1] += clipped ? 1 : 0;
        });
        return 100.0 * (double) chargingAndClipped[1] / (double) Math.max(1, chargingAndClipped[0]);
    }
}
