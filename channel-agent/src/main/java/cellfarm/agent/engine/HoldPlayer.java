package cellfarm.agent.engine;

import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.run.StepType;

/** A constant voltage, which may follow the cell's temperature. */
final class HoldPlayer implements Player {
    private static final double FOLLOWS_K = 1;

    private final Action.Hold hold;
    private final VoltageHolder holder;
    private double issuedAtC;

    HoldPlayer(Leases leases, Action.Hold hold, Progress progress) {
        this.hold = hold;
        Amount limit = hold.currentLimit();
        holder = new VoltageHolder(
                leases,
                limit == null
                        ? Double.POSITIVE_INFINITY
                        : Math.abs(leases.plan().resolve(limit, progress)));
    }

    @Override
    public StepType type() {
        return StepType.CV_HOLD;
    }

    @Override
    public double boundS() {
        double mostA = holder.mostA();
        return Leases.UNTIMED_S + (Double.isFinite(mostA) ? holder.leases().boundS(mostA) : 0);
    }

    @Override
    public Program next(Progress progress, long remainingMillis, Reading last) {
        issuedAtC = temperatureC(last);
        return holder.hold(hold.voltageAtV(issuedAtC), 0, progress, remainingMillis, last);
    }

    @Override
    public boolean isStale(Program playing, Reading reading) {
        return holder.isStale(playing, reading)
                || (hold.coefficientVPerK() != 0 && Math.abs(temperatureC(reading) - issuedAtC) > FOLLOWS_K);
    }

    private double temperatureC(Reading reading) {
        return Double.isFinite(reading.hottestC()) ? reading.hottestC() : hold.referenceC();
    }
}
