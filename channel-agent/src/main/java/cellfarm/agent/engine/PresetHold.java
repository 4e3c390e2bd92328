package cellfarm.agent.engine;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.cell.CellType;
import cellfarm.core.regime.Preset;
import org.jspecify.annotations.Nullable;

/** Holds a preset's voltage, from whichever side, until the current has died away or its time is up. */
final class PresetHold {
    private static final long SETTLES_MICROS = 1_000_000;
    /** Several times the noise of one sample. */
    private static final double LEAST_TOLERANCE_V = 2e-4;

    private final VoltageHolder holder;
    private final double voltageV;
    private final double endA;
    private final double toleranceV;
    private final long longestMicros;
    private long beganMicros = -1;
    private boolean settled;

    PresetHold(Leases leases, Preset preset, Progress atStart) {
        CellType type = leases.plan().cellType();
        holder = new VoltageHolder(leases, type.chargeCurrentA());
        voltageV = preset.voltageV(type);
        endA = leases.plan().resolve(preset.endCurrent(), atStart);
        toleranceV = Math.max(LEAST_TOLERANCE_V, endA * type.resistanceOhm());
        longestMicros = Math.round(preset.longestS() * 1e6);
    }

    /** Null once the hold is over. */
    @Nullable
    Program next(Progress progress, Reading last) {
        if (beganMicros < 0) {
            beganMicros = progress.spentMicros();
        }
        long leftMillis = (longestMicros - (progress.spentMicros() - beganMicros)) / 1000;
        return settled || leftMillis < 1 ? null : holder.hold(voltageV, 0, progress, leftMillis, last);
    }

    void rearm() {
        beganMicros = -1;
        settled = false;
    }

    void observe(Program playing, Reading reading) {
        // Without current but past the voltage, the cell needs the other direction.
        if (playing.output() instanceof Output.Voltage held && isIdle(reading)) {
            settled |= Math.signum(held.limitCurrentA()) * (reading.voltageV() - voltageV) < toleranceV;
        }
    }

    boolean isStale(Program playing, Reading reading) {
        return playing.output() instanceof Output.Voltage && (isIdle(reading) || holder.isStale(playing, reading));
    }

    private boolean isIdle(Reading reading) {
        return reading.timeMicros() >= SETTLES_MICROS && Math.abs(reading.currentA()) < endA;
    }
}
