package cellfarm.core.regime;

import cellfarm.core.cell.CellType;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** The currents that actions draw, as far as can be told without running them. Positive charges. */
public final class Loads {
    /** A mean this far below the largest level is what rounding leaves of a balanced pattern. */
    private static final double BALANCED_SHARE = 1e-6;

    private Loads() {}

    /** The mean current while the cell is at this voltage; 0 where the cell's state decides it, as in a hold. */
    public static double meanA(Action action, CellType cell, double voltageV) {
        if (action instanceof Action.Current current) {
            return current.current().resolve(cell.capacityAh());
        }
        if (action instanceof Action.Power power) {
            return power.powerW() / voltageV;
        }
        if (action instanceof Action.Resistance load) {
            return voltageV / load.resistanceOhm();
        }
        if (action instanceof Action.Taper taper) {
            double freeA = (taper.sourceV() - voltageV) / (taper.resistanceOhm() + cell.resistanceOhm());
            return Math.max(0, Math.min(freeA, taper.currentLimit().resolve(cell.capacityAh())));
        }
        if (action instanceof Action.Pattern pattern) {
            double meanA = pattern.segments().stream()
                            .mapToDouble(segment -> levelA(pattern, segment, cell, voltageV) * segment.durationMillis())
                            .sum()
                    / (1000 * passS(pattern));
            double peakA = levelsA(pattern, cell, voltageV).map(Math::abs).max().orElse(0);
            return Math.abs(meanA) <= BALANCED_SHARE * peakA ? 0 : meanA;
        }
        return 0;
    }

    /** 1 for an action that on the whole charges, -1 for one that discharges, and 0 for any other. */
    public static int direction(Action action, CellType cell) {
        if (action instanceof Action.Scan scan) {
            Double fromV = scan.fromV();
            return fromV == null ? 0 : (int) Math.signum(scan.toV() - fromV);
        }
        return action instanceof Action.Taper ? 1 : (int) Math.signum(meanA(action, cell, cell.nominalVoltageV()));
    }

    /** The current of each segment, in order. */
    public static DoubleStream levelsA(Action.Pattern pattern, CellType cell, double voltageV) {
        return pattern.segments().stream().mapToDouble(segment -> levelA(pattern, segment, cell, voltageV));
    }

    public static double passS(Action.Pattern pattern) {
        return pattern.segments().stream().mapToDouble(Segment::durationMillis).sum() / 1000;
    }

    /** The least threshold of a step's endings on this measure, reached from this side. */
    public static OptionalDouble least(Step step, Ending.Measure measure, Ending.Direction direction, CellType cell) {
        return step.endings().stream()
                .filter(ending -> ending.measure() == measure && ending.direction() == direction)
                .mapToDouble(ending -> ending.threshold().resolve(cell.capacityAh()))
                .min();
    }

    /** The longest that a step is written to last; infinity when it waits for the cell. */
    public static double longestS(Step step, CellType cell) {
        double ownS = step.action() instanceof Action.Pattern pattern && pattern.passes() > 0
                ? pattern.passes() * passS(pattern)
                : Double.POSITIVE_INFINITY;
        return Math.min(
                ownS,
                least(step, Ending.Measure.TIME, Ending.Direction.AT_LEAST, cell)
                        .orElse(ownS));
    }

    private static double levelA(Action.Pattern pattern, Segment segment, CellType cell, double voltageV) {
        return pattern.kind() == Action.Pattern.Kind.POWER_PROFILE
                ? segment.level().value() / voltageV
                : segment.level().resolve(cell.capacityAh());
    }
}
