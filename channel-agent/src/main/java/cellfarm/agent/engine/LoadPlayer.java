package cellfarm.agent.engine;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.regime.Action;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Power, resistance and taper: a current that is issued again as the cell's voltage moves. */
record LoadPlayer(Leases leases, StepType type, ToDoubleFunction<Reading> wantedA) implements Player {
    /** The ending of a step that could only go on with more current than the cell or the channel allows. */
    static final String CURRENT_LIMIT = "current_limit";

    private static final double DRIFT_SHARE = 0.002;
    private static final double DRIFT_A = 0.0005;
    private static final long SHORTEST_MICROS = 100_000;

    static LoadPlayer of(Leases leases, Action action) {
        Plan plan = leases.plan();
        double cellOhm = plan.cellType().resistanceOhm();
        if (action instanceof Action.Power power) {
            return new LoadPlayer(
                    leases,
                    power.powerW() > 0 ? StepType.CP_CHARGE : StepType.CP_DISCHARGE,
                    last -> plan.currentForPowerA(power.powerW(), last));
        }
        if (action instanceof Action.Resistance load) {
            double ohm = load.resistanceOhm();
            return ohm < 0
                    ? new LoadPlayer(leases, StepType.CR_DISCHARGE, last -> plan.restedV(last) / (ohm - cellOhm))
                    : new LoadPlayer(leases, StepType.CR_CHARGE, last -> last.voltageV() / ohm);
        }
        Action.Taper taper = (Action.Taper) action;
        double mostA = Math.min(
                plan.continuousA(true),
                taper.currentLimit().resolve(plan.cellType().capacityAh()));
        return new LoadPlayer(
                leases,
                StepType.TAPER_CHARGE,
                last -> Math.max(
                        0,
                        Math.min(mostA, (taper.sourceV() - plan.restedV(last)) / (taper.resistanceOhm() + cellOhm))));
    }

    @Override
    public double boundS() {
        double nominalV = leases.plan().cellType().nominalVoltageV();
        double usualA = wantedA.applyAsDouble(new Reading(0, nominalV, 0, 0, 0));
        return type == StepType.TAPER_CHARGE
                ? Leases.UNTIMED_S
                : leases.boundS(Math.min(Math.abs(usualA), mostA(usualA)));
    }

    @Override
    public Program next(Progress progress, long remainingMillis, Reading last) {
        double currentA = wantedA.applyAsDouble(last);
        return leases.current(
                Math.copySign(Math.min(Math.abs(currentA), mostA(currentA)), currentA),
                Leases.FAST_HZ,
                progress,
                remainingMillis);
    }

    @Override
    public boolean isStale(Program playing, Reading reading) {
        double playingA = ((Output.Current) playing.output()).currentA();
        return reading.timeMicros() >= SHORTEST_MICROS
                && Math.abs(wantedA.applyAsDouble(reading) - playingA)
                        > Math.max(DRIFT_A, DRIFT_SHARE * Math.abs(playingA));
    }

    @Override
    public @Nullable String ending(Progress progress, Reading reading, Totals totals) {
        double currentA = wantedA.applyAsDouble(reading);
        boolean atLimit = Math.abs(reading.currentA()) > 0.99 * mostA(currentA);
        return atLimit && Math.abs(currentA) > (1 + 5 * DRIFT_SHARE) * mostA(currentA) ? CURRENT_LIMIT : null;
    }

    private double mostA(double currentA) {
        Plan plan = leases.plan();
        boolean brief = Endings.writtenLimitS(leases.step()).orElse(Double.POSITIVE_INFINITY)
                <= plan.limits().pulseS();
        return brief ? plan.pulseA(currentA > 0) : plan.continuousA(currentA > 0);
    }
}
