package cellfarm.agent.engine;

import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.regime.Action;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A voltage ramp, as a staircase of holds. */
final class ScanPlayer implements Player {
    private static final double STAIR_V = 0.001;
    private static final long SHORTEST_STAIR_MILLIS = 100;
    private static final double SAMPLES_A_STAIR = 10;

    private final VoltageHolder holder;
    private final double fromV;
    private final double toV;
    private final long durationMillis;
    private final long stairMillis;

    ScanPlayer(Leases leases, Action.Scan scan, Progress progress) {
        holder = new VoltageHolder(leases, Double.POSITIVE_INFINITY);
        fromV = Objects.requireNonNullElse(scan.fromV(), progress.start().voltageV());
        toV = scan.toV();
        durationMillis = Math.max(1, Math.round(1000 * Math.abs(toV - fromV) / scan.rateVPerS()));
        stairMillis = SHORTEST_STAIR_MILLIS
                * Math.max(1, Math.round(1000 * STAIR_V / scan.rateVPerS() / SHORTEST_STAIR_MILLIS));
    }

    @Override
    public StepType type() {
        return StepType.VOLTAGE_SCAN;
    }

    @Override
    public double boundS() {
        return 2 * (durationMillis + stairMillis) / 1e3;
    }

    @Override
    public Program next(Progress progress, long remainingMillis, Reading last) {
        long atMillis = progress.spentMicros() / 1000;
        long endMillis = Math.min(durationMillis, (atMillis / stairMillis + 1) * stairMillis);
        double voltageV = fromV + (toV - fromV) * endMillis / durationMillis;
        long millis = Math.max(1, Math.min(remainingMillis, endMillis - atMillis));
        return holder.hold(voltageV, Math.min(100, SAMPLES_A_STAIR * 1000 / stairMillis), progress, millis, last);
    }

    @Override
    public boolean isStale(Program playing, Reading reading) {
        // The instrument times a hold from when its voltage is reached, and the ramp does not wait for that.
        return reading.timeMicros() >= playing.output().durationMicros() || holder.isStale(playing, reading);
    }

    @Override
    public @Nullable String ending(Progress progress, Reading reading, Totals totals) {
        return progress.spentMicros() >= 1000 * durationMillis ? COMPLETE : null;
    }
}
