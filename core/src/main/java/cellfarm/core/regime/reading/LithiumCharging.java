package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import cellfarm.core.input.Problems;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Ending.Direction;
import cellfarm.core.regime.Ending.Measure;
import cellfarm.core.regime.Loads;
import cellfarm.core.regime.LoopEnding;
import cellfarm.core.regime.Node;
import cellfarm.core.regime.Nodes;
import cellfarm.core.regime.Repeat;
import cellfarm.core.regime.Step;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Refuses float and trickle charging of a lithium cell by what the steps do, whatever they are called, and also when
 * they are cut into many short ones. Both stay within the limits for long, so nothing would trip in time.
 */
final class LithiumCharging {
    static final String REFUSED = "Trickle and float charging are refused for lithium cells.";

    private static final double NEARLY_FULL_SOC = 0.95;
    private static final double LONGEST_FLOAT_S = 12 * 3600;
    /** A smaller current may never be reached, for leakage and for the instrument's offset. */
    private static final double LEAST_END_C_RATE = 0.001;
    /** A faster charge soon trips on the voltage limit, which the dry run shows. */
    private static final double FASTEST_TRICKLE_C_RATE = 0.2;

    private static final double MOST_CAPACITIES = 1.1;
    private static final double LEAST_DISCHARGE_SHARE = 0.01;

    private final CellType cell;
    private final Problems problems;

    /**
     * Something that adds up from step to step.
     *
     * @param reset what the sum is after a step that settles it; empty after any other
     */
    private record Sum(
            ToDoubleFunction<Step> added,
            Function<Step, OptionalDouble> reset,
            ToDoubleFunction<Repeat> passes,
            double most,
            String fault) {}

    private LithiumCharging(CellType cell, Problems problems) {
        this.cell = cell;
        this.problems = problems;
    }

    static void check(List<Node> steps, CellType cell, Problems problems) {
        if (cell.chemistry() == Chemistry.LITHIUM_ION) {
            LithiumCharging rules = new LithiumCharging(cell, problems);
            rules.after(steps, 0, rules.floating());
            rules.after(steps, 0, rules.trickling());
        }
    }

    private Sum floating() {
        return new Sum(
                this::floatS,
                step -> discharges(step) ? OptionalDouble.of(0) : OptionalDouble.empty(),
                this::passes,
                LONGEST_FLOAT_S,
                "This would float a full cell for more than 12 hours. " + REFUSED
                        + " End the hold on a current, as in 'until C/20'.");
    }

    private Sum trickling() {
        return new Sum(
                this::trickledAh,
                step -> discharges(step)
                        ? OptionalDouble.of(0)
                        : fills(step) ? OptionalDouble.of(cell.capacityAh()) : OptionalDouble.empty(),
                loop -> loop.until().stream().anyMatch(LithiumCharging::watchesTheTop) ? 1 : passes(loop),
                MOST_CAPACITIES * cell.capacityAh(),
                "This would trickle more charge into the cell than it holds. " + REFUSED
                        + " Add 'until' and a voltage.");
    }

    private double after(List<Node> nodes, double before, Sum sum) {
        double total = before;
        for (Node node : nodes) {
            if (node instanceof Step step) {
                total = sum.reset().apply(step).orElse(total + sum.added().applyAsDouble(step));
            } else if (node instanceof Repeat loop) {
                double once = after(loop.steps(), total, sum);
                boolean resets = Nodes.stepsIn(loop.steps())
                        .anyMatch(step -> sum.reset().apply(step).isPresent());
                total = resets || once <= total
                        ? once
                        : total + (once - total) * sum.passes().applyAsDouble(loop);
            }
            if (total > sum.most()) {
                problems.add(node.line(), sum.fault());
                total = 0;
            }
        }
        return total;
    }

    private double floatS(Step step) {
        double heldV = heldV(step.action());
        boolean stops = endsOnCurrent(step)
                || rising(step, Measure.VOLTAGE) < heldV
                || rising(step, Measure.SOC) < cell.ocv().socAt(heldV);
        if (heldV < cell.ocv().voltageAtV(NEARLY_FULL_SOC) || stops) {
            return 0;
        }
        double longestS = Loads.longestS(step, cell);
        // Should the cell be too full to take an amount, the run trips at the step's own bound.
        return Double.isInfinite(longestS) && movedAh(step) <= cell.capacityAh() ? 0 : longestS;
    }

    private double trickledAh(Step step) {
        double currentA = Loads.meanA(step.action(), cell, cell.nominalVoltageV());
        boolean watched = Double.isFinite(Math.min(rising(step, Measure.VOLTAGE), rising(step, Measure.SOC)));
        if (watched
                || step.action() instanceof Action.Taper
                || currentA <= 0
                || currentA > FASTEST_TRICKLE_C_RATE * cell.capacityAh()) {
            return 0;
        }
        return Math.min(movedAh(step), currentA * Loads.longestS(step, cell) / 3600);
    }

    private boolean discharges(Step step) {
        double nearlyFullV = cell.ocv().voltageAtV(NEARLY_FULL_SOC);
        double currentA = Loads.meanA(step.action(), cell, cell.nominalVoltageV());
        return (step.action() instanceof Action.GoToSoc target && target.soc() < 1)
                || (step.action() instanceof Action.Hold hold && hold.voltageV() < nearlyFullV)
                || (step.action() instanceof Action.Scan scan && scan.toV() < nearlyFullV)
                || (currentA < 0
                        && Math.min(movedAh(step), -currentA * Loads.longestS(step, cell) / 3600)
                                >= LEAST_DISCHARGE_SHARE * cell.capacityAh());
    }

    private boolean fills(Step step) {
        return heldV(step.action()) >= cell.ocv().voltageAtV(1)
                && endsOnCurrent(step)
                && Double.isInfinite(Loads.longestS(step, cell));
    }

    private boolean endsOnCurrent(Step step) {
        return step.endings().stream()
                .anyMatch(ending -> ending.measure() == Measure.CURRENT
                        && ending.direction() == Direction.AT_MOST
                        && ending.threshold().resolve(cell.capacityAh()) >= LEAST_END_C_RATE * cell.capacityAh());
    }

    /** A loop that ends on a time runs no more passes than fit in it. */
    private double passes(Repeat loop) {
        double passS = Nodes.stepsIn(loop.steps())
                .mapToDouble(step -> Loads.longestS(step, cell))
                .filter(Double::isFinite)
                .sum();
        return loop.until().stream()
                .filter(ending -> ending.measure() == LoopEnding.Measure.TIME)
                .mapToDouble(ending -> Math.ceil(ending.threshold().value() / passS))
                .reduce(loop.passes(), Math::min);
    }

    private double movedAh(Step step) {
        return Math.min(rising(step, Measure.CHARGE), rising(step, Measure.ENERGY) / cell.nominalVoltageV());
    }

    private double rising(Step step, Measure measure) {
        return Loads.least(step, measure, Direction.AT_LEAST, cell).orElse(Double.POSITIVE_INFINITY);
    }

    private static boolean watchesTheTop(LoopEnding ending) {
        return ending.direction() == Direction.AT_LEAST
                && (ending.measure() == LoopEnding.Measure.VOLTAGE || ending.measure() == LoopEnding.Measure.SOC);
    }

    /** The voltage that an action leaves the cell at in the end; 0 if it has none. */
    private static double heldV(Action action) {
        return action instanceof Action.Hold hold
                ? hold.voltageV()
                : action instanceof Action.Taper taper ? taper.sourceV() : 0;
    }
}
