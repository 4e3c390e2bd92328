package cellfarm.core.regime.reading;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.input.Problems;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Ending;
import cellfarm.core.regime.Loads;
import cellfarm.core.regime.Step;
import cellfarm.core.units.Dimension;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Holds a step against the cell type and the limits in force, however the step was written. */
final class StepSafety {
    /** Covers the rounding of C-rates and of placeholders, so that a step may ask for exactly the limit. */
    private static final double ROUNDING = 1 + 1e-8;

    /** A scan is a staircase whose stairs last 0.1 s at least. */
    private static final double FASTEST_SCAN_V_PER_S = 0.1;

    private final CellType cell;
    private final Limits limits;
    private final Problems problems;

    StepSafety(CellType cell, Limits limits, Problems problems) {
        this.cell = cell;
        this.limits = limits;
        this.problems = problems;
    }

    void check(Step step) {
        EndingSafety endings = new EndingSafety(step, cell, limits);
        Stream.concat(Stream.of(actionFault(step)), step.endings().stream().map(endings::fault))
                .flatMap(Optional::stream)
                .forEach(fault -> problems.add(step.line(), fault));
    }

    private Optional<String> actionFault(Step step) {
        Action action = step.action();
        if (action instanceof Action.Current || action instanceof Action.Power || action instanceof Action.Resistance) {
            return currentFault(Loads.meanA(action, cell, cell.nominalVoltageV()), Loads.longestS(step, cell))
                    .map(fault -> action instanceof Action.Current ? fault : atNominal(fault));
        }
        if (action instanceof Action.Hold hold) {
            return holdFault(hold);
        }
        if (action instanceof Action.Taper taper) {
            return taperFault(step, taper);
        }
        if (action instanceof Action.Scan scan) {
            return scanFault(scan);
        }
        if (action instanceof Action.GoToSoc target) {
            return socFault(target);
        }
        if (action instanceof Action.Pattern pattern) {
            return patternFault(step, pattern)
                    .map(fault -> pattern.kind() == Action.Pattern.Kind.POWER_PROFILE ? atNominal(fault) : fault);
        }
        return new ExcitationSafety(cell, limits).fault(action);
    }

    private Optional<String> currentFault(double currentA, double lastingS) {
        boolean charges = currentA > 0;
        double continuousA = continuousA(charges);
        double pulseA = charges ? limits.pulseChargeCurrentA() : limits.pulseDischargeCurrentA();
        return unless(
                Math.abs(currentA) <= (lastingS <= limits.pulseS() ? pulseA : continuousA) * ROUNDING,
                () -> amperes(Math.abs(currentA)) + " is above the " + (charges ? "charge" : "discharge")
                        + " limit. Use at most "
                        + amperes(continuousA)
                        + (pulseA > continuousA
                                ? ", or " + amperes(pulseA) + " for up to " + Dimension.TIME.format(limits.pulseS())
                                : "")
                        + ".");
    }

    private Optional<String> holdFault(Action.Hold hold) {
        Amount limit = hold.currentLimit();
        // Only a hold below the middle of the charge can be meant to discharge.
        boolean charges = hold.voltageV() >= cell.ocv().voltageAtV(0.5) || continuousA(true) > continuousA(false);
        return voltageFault(hold.voltageV(), limits)
                .or(() -> Stream.of(limits.minChargeTemperatureC(), limits.maxChargeTemperatureC())
                        .flatMap(temperatureC -> voltageFault(hold.voltageAtV(temperatureC), limits)
                                .map(fault -> "At " + Dimension.TEMPERATURE.format(temperatureC) + ", " + fault
                                        + " Or narrow the charge temperatures in 'limits'.")
                                .stream())
                        .findFirst())
                .or(() -> limit == null
                        ? Optional.empty()
                        : currentFault(
                                (charges ? 1 : -1) * limit.resolve(cell.capacityAh()), Double.POSITIVE_INFINITY));
    }

    private Optional<String> taperFault(Step step, Action.Taper taper) {
        boolean stopsInTime = Loads.least(step, Ending.Measure.VOLTAGE, Ending.Direction.AT_LEAST, cell)
                .isPresent();
        return currentFault(taper.currentLimit().resolve(cell.capacityAh()), Double.POSITIVE_INFINITY)
                .or(() -> unless(
                        taper.sourceV() > cell.cutoffVoltageV(),
                        () -> "A source of " + Dimension.VOLTAGE.format(taper.sourceV())
                                + " cannot charge even an empty cell."))
                .or(() -> unless(
                        stopsInTime || taper.sourceV() <= limits.maxVoltageV() * ROUNDING,
                        () -> "This source would take the cell past " + Dimension.VOLTAGE.format(limits.maxVoltageV())
                                + ". Lower it, or add 'until' and a voltage."));
    }

    private Optional<String> scanFault(Action.Scan scan) {
        Double fromV = scan.fromV();
        double spanV = fromV == null ? limits.maxVoltageV() - limits.minVoltageV() : Math.abs(scan.toV() - fromV);
        return voltageFault(scan.toV(), limits)
                .or(() -> fromV == null ? Optional.empty() : voltageFault(fromV, limits))
                .or(() -> unless(spanV > 0, () -> "This scan ends where it starts. To keep a voltage, use Hold."))
                .or(() -> unless(
                        scan.rateVPerS() <= FASTEST_SCAN_V_PER_S * ROUNDING,
                        () -> "A scan can go " + Dimension.VOLTAGE_RATE.format(FASTEST_SCAN_V_PER_S) + " at most."))
                .or(() -> EndingSafety.timeFault(spanV / scan.rateVPerS()));
    }

    private Optional<String> socFault(Action.GoToSoc target) {
        double currentA = target.current().resolve(cell.capacityAh());
        return unless(target.soc() >= 0 && target.soc() <= 1, () -> EndingSafety.unreachableSoc(target.soc()))
                .or(() -> target.soc() > 0 ? currentFault(currentA, Double.POSITIVE_INFINITY) : Optional.empty())
                .or(() -> target.soc() < 1 ? currentFault(-currentA, Double.POSITIVE_INFINITY) : Optional.empty());
    }

    /** Levels above the continuous limit that follow each other are one pulse, also from one pass into the next. */
    private Optional<String> patternFault(Step step, Action.Pattern pattern) {
        double[] levelsA = Loads.levelsA(pattern, cell, cell.nominalVoltageV()).toArray();
        boolean neverEases = pattern.passes() != 1 && DoubleStream.of(levelsA).allMatch(this::isPulse);
        double longestS = Loads.longestS(step, cell);
        long atMillis = 0;
        long pulseMillis = 0;
        for (int index = 0; index < levelsA.length * (pattern.passes() == 1 ? 1 : 2); index++) {
            double levelA = levelsA[index % levelsA.length];
            long millis = pattern.segments().get(index % levelsA.length).durationMillis();
            pulseMillis = isPulse(levelA) ? pulseMillis + millis : 0;
            Optional<String> fault =
                    currentFault(levelA, neverEases ? longestS : Math.min(longestS, pulseMillis / 1e3));
            if (fault.isPresent()) {
                return Optional.of("After " + Dimension.TIME.format(atMillis / 1e3) + ", " + fault.get());
            }
            atMillis += millis;
        }
        return pattern.passes() > 0 ? EndingSafety.timeFault(longestS) : Optional.empty();
    }

    private boolean isPulse(double currentA) {
        return Math.abs(currentA) > continuousA(currentA > 0) * ROUNDING;
    }

    private double continuousA(boolean charges) {
        return charges ? limits.maxChargeCurrentA() : limits.maxDischargeCurrentA();
    }

    private String atNominal(String fault) {
        return "At the cell's nominal " + Dimension.VOLTAGE.format(cell.nominalVoltageV()) + ": " + fault;
    }

    static Optional<String> voltageFault(double voltageV, Limits limits) {
        return unless(
                voltageV * ROUNDING >= limits.minVoltageV() && voltageV <= limits.maxVoltageV() * ROUNDING,
                () -> Dimension.VOLTAGE.format(voltageV) + " is outside the limits. Stay between "
                        + Dimension.VOLTAGE.format(limits.minVoltageV()) + " and "
                        + Dimension.VOLTAGE.format(limits.maxVoltageV()) + ".");
    }

    static Optional<String> unless(boolean fine, Supplier<String> fault) {
        return fine ? Optional.empty() : Optional.of(fault.get());
    }

    private static String amperes(double currentA) {
        return Dimension.CURRENT.format(currentA);
    }
}
