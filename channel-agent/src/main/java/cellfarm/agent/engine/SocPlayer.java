package cellfarm.agent.engine;

import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Chemistry;
import cellfarm.core.message.Json;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Ending;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import org.jspecify.annotations.Nullable;

/** Goes to a state of charge at a constant current, and on at the charge voltage if it meets that first. */
final class SocPlayer implements Player {
    private final Leases leases;
    private final CellType type;
    private final double soc;
    private final double currentA;
    private final VoltageHolder holder;
    private boolean holds;

    SocPlayer(Leases leases, Action.GoToSoc target, Progress progress) {
        this.leases = leases;
        type = leases.plan().cellType();
        soc = target.soc();
        boolean charges = progress.soc().socAt(progress.start().totals()) < soc;
        double mostA = Math.min(
                Math.abs(leases.plan().resolve(target.current(), progress)),
                leases.plan().continuousA(charges));
        currentA = charges ? mostA : -mostA;
        holder = new VoltageHolder(leases, mostA);
    }

    @Override
    public StepType type() {
        return currentA > 0 ? StepType.CC_CHARGE : StepType.CC_DISCHARGE;
    }

    @Override
    public double boundS() {
        return leases.boundS(currentA) + (currentA > 0 ? Leases.UNTIMED_S : 0);
    }

    @Override
    public Program next(Progress progress, long remainingMillis, Reading last) {
        double loadedV = leases.plan().restedV(last) + currentA * type.resistanceOhm();
        holds |= mayHold() && Math.max(loadedV, last.voltageV()) >= topV();
        return holds
                ? holder.hold(topV(), 0, progress, remainingMillis, last)
                : leases.current(currentA, 0, progress, remainingMillis);
    }

    @Override
    public boolean isStale(Program playing, Reading reading) {
        return holds
                ? reading.currentA() > 0.01 && holder.isStale(playing, reading)
                : mayHold() && reading.voltageV() >= topV();
    }

    @Override
    public @Nullable String ending(Progress progress, Reading reading, Totals totals) {
        double now = progress.soc().socAt(totals);
        if (currentA > 0 ? now >= soc : now <= soc) {
            return Json.nameOf(Ending.Measure.SOC);
        }
        if (holds) {
            boolean tapered = reading.timeMicros() >= Endings.CURRENT_SETTLES_MICROS
                    && reading.currentA() <= Math.min(type.chargeEndCurrentA(), currentA / 2);
            return tapered ? Json.nameOf(Ending.Measure.CURRENT) : null;
        }
        double bottomV = Math.max(type.cutoffVoltageV(), leases.plan().limits().minVoltageV());
        boolean atEnd = currentA > 0 ? !mayHold() && reading.voltageV() >= topV() : reading.voltageV() <= bottomV;
        return atEnd ? Json.nameOf(Ending.Measure.VOLTAGE) : null;
    }

    private boolean mayHold() {
        return currentA > 0 && type.chemistry() != Chemistry.NICKEL;
    }

    private double topV() {
        return Math.min(type.chargeVoltageV(), leases.plan().limits().maxVoltageV());
    }
}
