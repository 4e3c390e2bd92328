package cellfarm.agent.engine;

import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.run.StepType;

/** A constant current, or a rest. */
record CurrentPlayer(Leases leases, double currentA) implements Player {
    @Override
    public StepType type() {
        return currentA == 0 ? StepType.REST : currentA > 0 ? StepType.CC_CHARGE : StepType.CC_DISCHARGE;
    }

    @Override
    public double steadyA() {
        return currentA;
    }

    @Override
    public double boundS() {
        return leases.boundS(currentA);
    }

    @Override
    public Program next(Progress progress, long remainingMillis, Reading last) {
        return leases.current(currentA, 0, progress, remainingMillis);
    }
}
