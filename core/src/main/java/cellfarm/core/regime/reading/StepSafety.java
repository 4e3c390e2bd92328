package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import cellfarm.core.cell.Limits;
import cellfarm.core.input.Problems;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Ending;
import cellfarm.core.regime.Step;
import cellfarm.core.regime.Tone;
import cellfarm.core.units.Dimension;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Holds a step against the cell type and the limits in force, however the step was written. */
final class StepSafety {
    /** Covers the rounding of C-rates and of placeholders, so that a step may ask for exactly the limit. */
    private static final double ROUNDING = 1 + 1e-8;

    private static final double SHORTEST_S = 0.001;
    private static final double LONGEST_S = 3650 * 86_400.0;
    private static final double MOST_CAPACITIES = 2;
    private static final double LARGEST_SWING_SHARE = 0.1;

    private final CellType cell;
    private final Limits limits;
    private final Problems problems;

    StepSafety(CellType cell, Limits limits, Problems problems) {
        this.cell = cell;
        this.limits = limits;
        this.problems = problems;
    }

    CellType cell() {
        return cell;
    }

    void check(Step step) {
        Stream.concat(Stream.of(actionFault(step)), step.endings().stream().map(ending -> endingFault(step, ending)))
                .flatMap(Optional::stream)
                .forEach(fault -> problems.add(step.line(), fault));
    }

    private Optional<String> actionFault(Step step) {
        if (step.action() instanceof Action.Current current) {
            return currentFault(step, current.current().resolve(cell.capacityAh()));
        }
        if (step.action() instanceof Action.Hold hold) {
            return voltageFault(hold.voltageV());
        }
        if (step.action() instanceof Action.Sweep sweep) {
            return sweep.tones().stream()
                    .map(this::toneFault)
                    .flatMap(Optional::stream)
                    .findFirst();
        }
        return Optional.empty();
    }

    private Optional<String> currentFault(Step step, double currentA) {
        boolean charges = currentA > 0;
        double continuousA = charges ? limits.maxChargeCurrentA() : limits.maxDischargeCurrentA();
        double pulseA = charges ? limits.pulseChargeCurrentA() : limits.pulseDischargeCurrentA();
        boolean brief = step.endings().stream()
                .anyMatch(ending -> ending.measure() == Ending.Measure.TIME
                        && ending.threshold().value() <= limits.pulseS());
        return unless(
                Math.abs(currentA) <= (brief ? pulseA : continuousA) * ROUNDING,
                () -> amperes(Math.abs(currentA)) + " is above the " + (charges ? "charge" : "discharge")
                        + " limit. Use at most "
                        + amperes(continuousA)
                        + (pulseA > continuousA
                                ? ", or " + amperes(pulseA) + " for up to " + Dimension.TIME.format(limits.pulseS())
                                : "")
                        + ".");
    }

    private Optional<String> voltageFault(double voltageV) {
        return unless(
                voltageV * ROUNDING >= limits.minVoltageV() && voltageV <= limits.maxVoltageV() * ROUNDING,
                () -> Dimension.VOLTAGE.format(voltageV) + " is outside the limits. Stay between "
                        + Dimension.VOLTAGE.format(limits.minVoltageV()) + " and "
                        + Dimension.VOLTAGE.format(limits.maxVoltageV()) + ".");
    }

    private Optional<String> toneFault(Tone tone) {
        double amplitudeA = tone.amplitude().resolve(cell.capacityAh());
        double limitA = Math.min(limits.maxChargeCurrentA(), limits.maxDischargeCurrentA());
        // A half cycle moves the charge I / (π f).
        double swingLimitA = LARGEST_SWING_SHARE * cell.capacityAh() * 3600 * Math.PI * tone.frequencyHz();
        return unless(
                        amplitudeA <= limitA * ROUNDING,
                        () -> "An amplitude of " + amperes(amplitudeA) + " is above the current limit. Use at most "
                                + amperes(limitA) + ".")
                .or(() -> unless(
                        amplitudeA <= swingLimitA * ROUNDING,
                        () -> "At " + Dimension.FREQUENCY.format(tone.frequencyHz()) + ", a half cycle would move over "
                                + Dimension.SHARE.format(LARGEST_SWING_SHARE) + " of the capacity. Use at most "
                                + amperes(swingLimitA) + " there."));
    }

    private Optional<String> endingFault(Step step, Ending ending) {
        double value = ending.threshold().resolve(cell.capacityAh());
        return switch (ending.measure()) {
            case TIME ->
                unless(
                        value >= SHORTEST_S && value <= LONGEST_S,
                        () -> "A step cannot last " + Dimension.TIME.format(value)
                                + ". Stay between 1 ms and 3650 days.");
            case VOLTAGE -> voltageFault(value);
            case CURRENT ->
                unless(
                        value > 0 && value < Math.max(limits.maxChargeCurrentA(), limits.maxDischargeCurrentA()),
                        () -> "The current cannot fall to " + amperes(value)
                                + ". Give a value above zero and below the current limit.");
            case CHARGE -> chargeFault(step, value);
            case ENERGY, TEMPERATURE, VOLTAGE_SLOPE, VOLTAGE_DROP, TEMPERATURE_SLOPE -> Optional.empty();
            case SOC ->
                unless(
                        ending.direction() == Ending.Direction.AT_LEAST
                                ? value > 0 && value <= 1
                                : value >= 0 && value < 1,
                        () -> "This step cannot take the cell to " + Dimension.SHARE.format(value)
                                + " SoC. Empty is 0 % and full is 100 %.");
        };
    }

    private Optional<String> chargeFault(Step step, double chargeAh) {
        // Nickel and lead-acid cells turn a slow overcharge into heat and gas, so they can take in any amount.
        boolean discharges = step.action() instanceof Action.Current current
                && current.current().value() < 0;
        boolean bounded = discharges || cell.chemistry() == Chemistry.LITHIUM_ION;
        return unless(
                chargeAh > 0 && (!bounded || chargeAh <= MOST_CAPACITIES * cell.capacityAh()),
                () -> "This step cannot move " + Dimension.CHARGE.format(chargeAh)
                        + ". Give a value above zero that fits the " + Dimension.CHARGE.format(cell.capacityAh())
                        + " of " + cell.name() + ".");
    }

    private static Optional<String> unless(boolean fine, Supplier<String> fault) {
        return fine ? Optional.empty() : Optional.of(fault.get());
    }

    private static String amperes(double currentA) {
        return Dimension.CURRENT.format(currentA);
    }
}
