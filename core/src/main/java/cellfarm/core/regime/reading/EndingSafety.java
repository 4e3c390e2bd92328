package cellfarm.core.regime.reading;

import static cellfarm.core.regime.reading.StepSafety.unless;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import cellfarm.core.cell.Limits;
import cellfarm.core.regime.Ending;
import cellfarm.core.regime.Loads;
import cellfarm.core.regime.Step;
import cellfarm.core.units.Dimension;
import java.util.Optional;

/** Finds the endings of a step that the cell cannot reach within its limits. */
record EndingSafety(Step step, CellType cell, Limits limits) {
    private static final double SHORTEST_S = 0.001;
    private static final double LONGEST_S = 3650 * 86_400.0;
    private static final double MOST_CAPACITIES = 2;

    Optional<String> fault(Ending ending) {
        double value = ending.threshold().resolve(cell.capacityAh());
        return switch (ending.measure()) {
            case TIME -> timeFault(value);
            case VOLTAGE -> StepSafety.voltageFault(value, limits);
            case CURRENT ->
                unless(
                        value > 0 && value < Math.max(limits.maxChargeCurrentA(), limits.maxDischargeCurrentA()),
                        () -> "The current cannot " + (ending.direction() == Ending.Direction.AT_MOST ? "fall" : "rise")
                                + " to " + Dimension.CURRENT.format(value)
                                + ". Give a value above zero and below the current limit.");
            case CHARGE -> movedFault(value, Dimension.CHARGE, cell.capacityAh());
            case ENERGY -> movedFault(value, Dimension.ENERGY, cell.capacityAh() * cell.nominalVoltageV());
            case SOC ->
                unless(
                        ending.direction() == Ending.Direction.AT_LEAST
                                ? value > 0 && value <= 1
                                : value >= 0 && value < 1,
                        () -> unreachableSoc(value));
            case TEMPERATURE -> temperatureFault(value);
            case VOLTAGE_SLOPE -> unless(value > 0, () -> "dV/dt is watched as a magnitude. Give a value above zero.");
            case TEMPERATURE_SLOPE -> unless(value != 0, () -> "dT/dt needs a value other than zero, such as 1 K/min.");
            case VOLTAGE_DROP -> dropFault(value);
        };
    }

    static Optional<String> timeFault(double timeS) {
        return unless(
                timeS >= SHORTEST_S && timeS <= LONGEST_S,
                () -> "A step cannot last " + Dimension.TIME.format(timeS) + ". Stay between 1 ms and 3650 days.");
    }

    static String unreachableSoc(double soc) {
        return "This step cannot take the cell to " + Dimension.SHARE.format(soc)
                + " SoC. Empty is 0 % and full is 100 %.";
    }

    private Optional<String> movedFault(double moved, Dimension dimension, double held) {
        // Nickel and lead-acid cells turn a slow overcharge into heat and gas, so they can take in any amount.
        boolean bounded = Loads.direction(step.action(), cell) < 0 || cell.chemistry() == Chemistry.LITHIUM_ION;
        return unless(
                moved > 0 && (!bounded || moved <= MOST_CAPACITIES * held),
                () -> "This step cannot move " + dimension.format(moved) + ". Give a value above zero that fits the "
                        + dimension.format(held) + " of " + cell.name() + ".");
    }

    private Optional<String> temperatureFault(double temperatureC) {
        boolean charges = Loads.direction(step.action(), cell) > 0;
        double lowC = charges ? limits.minChargeTemperatureC() : limits.minTemperatureC();
        double highC = charges ? limits.maxChargeTemperatureC() : limits.maxTemperatureC();
        return unless(
                temperatureC >= lowC && temperatureC <= highC,
                () -> "The run would trip before " + Dimension.TEMPERATURE.format(temperatureC) + ". Stay between "
                        + Dimension.TEMPERATURE.format(lowC) + " and " + Dimension.TEMPERATURE.format(highC) + ".");
    }

    private Optional<String> dropFault(double dropV) {
        boolean waitsForPeak = Loads.direction(step.action(), cell) > 0
                && Loads.least(step, Ending.Measure.VOLTAGE, Ending.Direction.AT_LEAST, cell)
                        .isEmpty();
        return unless(
                        dropV > 0 && dropV < limits.maxVoltageV() - limits.minVoltageV(),
                        () -> "The voltage cannot drop by " + Dimension.VOLTAGE.format(dropV)
                                + ". Write it like '-dV 5 mV'.")
                .or(() -> unless(
                        !waitsForPeak || cell.chemistry() != Chemistry.LITHIUM_ION,
                        () -> "A lithium cell shows no voltage drop when it is full. End its charge on a voltage."));
    }
}
