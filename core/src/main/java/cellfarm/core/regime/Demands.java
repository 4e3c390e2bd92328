package cellfarm.core.regime;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * What a regime asks of a channel. Currents are magnitudes; the frequency is 0 without an excitation.
 *
 * @param sineBiasA the steady current beneath a sine, which other units than the sine's must give
 * @param shortestLevelS of its pulse trains and profiles; 0 without any
 * @param temperature whether an ending or a hold goes by the cell's temperature
 */
public record Demands(
        double peakCurrentA,
        double maxVoltageV,
        double maxFrequencyHz,
        double sineBiasA,
        double shortestLevelS,
        boolean temperature) {
    public Demands(double peakCurrentA, double maxVoltageV, double maxFrequencyHz, double sineBiasA) {
        this(peakCurrentA, maxVoltageV, maxFrequencyHz, sineBiasA, 0, false);
    }

    public Demands(double peakCurrentA, double maxVoltageV, double maxFrequencyHz) {
        this(peakCurrentA, maxVoltageV, maxFrequencyHz, 0);
    }
    /** A hold or a scan asks only for the standard charge current: it makes do with whatever more the channel has. */
    public static Demands of(Regime regime, CellType cell) {
        // Whatever the steps are, the cell may arrive full.
        Demands connected =
                new Demands(0, Math.min(cell.chargeVoltageV(), regime.limits().maxVoltageV()), 0);
        return Nodes.stepsIn(regime.steps())
                .map(step -> of(step, regime.limits(), cell))
                .reduce(connected, Demands::and)
                .and(new Demands(
                        0,
                        0,
                        0,
                        0,
                        shortestLevelS(regime),
                        Nodes.within(regime.steps()).anyMatch(Demands::goesByTemperature)));
    }

    private static double shortestLevelS(Regime regime) {
        return Nodes.stepsIn(regime.steps())
                        .flatMap(step -> step.action() instanceof Action.Pattern pattern
                                ? pattern.segments().stream()
                                : Stream.empty())
                        .mapToLong(Segment::durationMillis)
                        .min()
                        .orElse(0)
                / 1e3;
    }

    private static boolean goesByTemperature(Node node) {
        if (node instanceof Repeat repeat) {
            return repeat.until().stream().anyMatch(ending -> ending.measure() == LoopEnding.Measure.TEMPERATURE);
        }
        return node instanceof Step step
                && ((step.action() instanceof Action.Hold hold && hold.coefficientVPerK() != 0)
                        || step.endings().stream()
                                .map(Ending::measure)
                                .anyMatch(measure -> measure == Ending.Measure.TEMPERATURE
                                        || measure == Ending.Measure.TEMPERATURE_SLOPE));
    }

    private static Demands of(Step step, Limits limits, CellType cell) {
        double standardA = Math.min(cell.chargeCurrentA(), limits.maxChargeCurrentA());
        if (step.action() instanceof Action.Hold hold) {
            Amount limit = hold.currentLimit();
            return new Demands(
                    limit == null ? standardA : Math.min(standardA, limit.resolve(cell.capacityAh())),
                    Math.max(
                            hold.voltageAtV(limits.minChargeTemperatureC()),
                            hold.voltageAtV(limits.maxChargeTemperatureC())),
                    0);
        }
        if (step.action() instanceof Action.Scan scan) {
            return new Demands(standardA, Math.max(scan.toV(), Objects.requireNonNullElse(scan.fromV(), 0.0)), 0);
        }
        if (step.action() instanceof Action.GoToSoc target) {
            return new Demands(target.current().resolve(cell.capacityAh()), 0, 0);
        }
        return driven(step, limits, cell).and(ExcitationDemands.of(step.action(), limits, cell));
    }

    /** A power or a taper draws the most from an empty cell, and a resistance from a full one. */
    private static Demands driven(Step step, Limits limits, CellType cell) {
        double lowV = Loads.least(step, Ending.Measure.VOLTAGE, Ending.Direction.AT_MOST, cell)
                .orElse(Math.max(cell.cutoffVoltageV(), limits.minVoltageV()));
        double highV = Loads.least(step, Ending.Measure.VOLTAGE, Ending.Direction.AT_LEAST, cell)
                .orElse(limits.maxVoltageV());
        DoubleSummaryStatistics currentsA = (step.action() instanceof Action.Pattern pattern
                        ? Loads.levelsA(pattern, cell, lowV)
                        : DoubleStream.of(lowV, highV).map(voltageV -> Loads.meanA(step.action(), cell, voltageV)))
                .summaryStatistics();
        boolean brief = step.action() instanceof Action.Pattern || Loads.longestS(step, cell) <= limits.pulseS();
        double chargeA =
                Math.min(currentsA.getMax(), brief ? limits.pulseChargeCurrentA() : limits.maxChargeCurrentA());
        double dischargeA =
                Math.min(-currentsA.getMin(), brief ? limits.pulseDischargeCurrentA() : limits.maxDischargeCurrentA());
        return new Demands(Math.max(chargeA, dischargeA), chargeA > 0 ? highV : 0, 0);
    }

    private Demands and(Demands other) {
        return new Demands(
                Math.max(peakCurrentA, other.peakCurrentA),
                Math.max(maxVoltageV, other.maxVoltageV),
                Math.max(maxFrequencyHz, other.maxFrequencyHz),
                Math.max(sineBiasA, other.sineBiasA),
                DoubleStream.of(shortestLevelS, other.shortestLevelS)
                        .filter(levelS -> levelS > 0)
                        .min()
                        .orElse(0),
                temperature || other.temperature);
    }
}
