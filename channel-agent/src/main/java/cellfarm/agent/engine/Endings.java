package cellfarm.agent.engine;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.instrument.Reading;
import cellfarm.core.message.Json;
import cellfarm.core.regime.Ending;
import cellfarm.core.regime.Step;
import cellfarm.core.sample.Totals;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Watches one step's written endings. Its trends start afresh after an interruption, which would falsify them. */
final class Endings {
    /** A hold's current starts from zero, which is not the taper that ends it. */
    static final long CURRENT_SETTLES_MICROS = 100_000;

    // A slope is taken over the time in which the threshold makes this change, which stands clear of the noise.
    private static final double CLEAR_V = 0.0005;
    private static final double CLEAR_K = 0.5;
    private static final double LONGEST_WINDOW_S = 1800;
    private static final double DROP_WINDOW_S = 5;
    /** A nickel cell that was stored shows a false peak early in its charge. */
    private static final double DROP_HOLD_OFF_S = 180;

    private final List<Watched> watched = new ArrayList<>();
    private final double startS;

    private record Watched(
            Ending ending, double threshold, @Nullable Trend trend) {}

    Endings(Plan plan, Step step, Progress progress) {
        startS = progress.spentMicros() / 1e6;
        for (Ending ending : step.endings()) {
            double threshold = plan.resolve(ending.threshold(), progress);
            Trend trend = switch (ending.measure()) {
                case VOLTAGE_SLOPE -> new Trend(windowS(CLEAR_V / threshold, 1));
                case TEMPERATURE_SLOPE -> new Trend(windowS(CLEAR_K / threshold, 10));
                case VOLTAGE_DROP -> new Trend(DROP_WINDOW_S);
                default -> null;
            };
            watched.add(new Watched(ending, threshold, trend));
        }
    }

    static OptionalDouble writtenLimitS(Step step) {
        return step.endings().stream()
                .filter(ending -> ending.measure() == Ending.Measure.TIME)
                .mapToDouble(ending -> ending.threshold().value())
                .min();
    }

    /** The shortest window of a trend; infinity without one. */
    double shortestWindowS() {
        double shortestS = Double.POSITIVE_INFINITY;
        for (Watched one : watched) {
            shortestS = one.trend() == null
                    ? shortestS
                    : Math.min(shortestS, one.trend().windowS());
        }
        return shortestS;
    }

    void note(Progress progress, Reading reading) {
        double timeS = progress.spentMicros() / 1e6;
        for (Watched one : watched) {
            Ending.Measure measure = one.ending().measure();
            if (one.trend() != null && (measure != Ending.Measure.VOLTAGE_DROP || timeS - startS >= DROP_HOLD_OFF_S)) {
                one.trend()
                        .add(
                                timeS,
                                measure == Ending.Measure.TEMPERATURE_SLOPE ? reading.hottestC() : reading.voltageV());
            }
        }
    }

    /** The first ending that is met, or null. The current only counts while the output is the one that is wanted. */
    @Nullable
    String met(Progress progress, Reading reading, Totals totals, boolean currentCounts) {
        for (Watched one : watched) {
            double value = value(one, progress, reading, totals, currentCounts);
            if (one.ending().direction() == Ending.Direction.AT_LEAST
                    ? value >= one.threshold()
                    : value <= one.threshold()) {
                return Json.nameOf(one.ending().measure());
            }
        }
        return null;
    }

    /** The charge that is left before an ending on charge or SoC is met; infinity without one. */
    double chargeLeftAh(Progress progress, Totals totals) {
        double leftAh = Double.POSITIVE_INFINITY;
        for (Watched one : watched) {
            if (one.ending().measure() == Ending.Measure.CHARGE) {
                leftAh = Math.min(
                        leftAh,
                        one.threshold()
                                - Math.abs(totals.netAh()
                                        - progress.start().totals().netAh()));
            } else if (one.ending().measure() == Ending.Measure.SOC) {
                double sign = one.ending().direction() == Ending.Direction.AT_LEAST ? 1 : -1;
                leftAh = Math.min(
                        leftAh,
                        sign
                                * (one.threshold() - progress.soc().socAt(totals))
                                * progress.soc().capacityAh());
            }
        }
        return leftAh;
    }

    /** NaN, which meets no threshold, while a measure has no value. */
    private static double value(Watched one, Progress progress, Reading reading, Totals totals, boolean currentCounts) {
        Totals before = progress.start().totals();
        return switch (one.ending().measure()) {
            case TIME -> progress.spentMicros() / 1e6;
            case VOLTAGE -> reading.voltageV();
            case CURRENT ->
                currentCounts && reading.timeMicros() >= CURRENT_SETTLES_MICROS
                        ? Math.abs(reading.currentA())
                        : Double.NaN;
            case CHARGE -> Math.abs(totals.netAh() - before.netAh());
            case ENERGY ->
                Math.abs(totals.chargeWh() - before.chargeWh() - totals.dischargeWh() + before.dischargeWh());
            case SOC -> progress.soc().socAt(totals);
            case TEMPERATURE -> Double.isFinite(reading.hottestC()) ? reading.hottestC() : Double.NaN;
            case VOLTAGE_SLOPE -> Math.abs(requireNonNull(one.trend()).slopePerS());
            case VOLTAGE_DROP -> requireNonNull(one.trend()).dropFromPeak();
            case TEMPERATURE_SLOPE -> requireNonNull(one.trend()).slopePerS();
        };
    }

    private static double windowS(double clearS, double shortestS) {
        return Math.max(shortestS, Math.min(LONGEST_WINDOW_S, Math.abs(clearS)));
    }
}
