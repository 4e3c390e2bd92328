package cellfarm.agent.amplifier;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import java.util.List;

/** How many data lines a configuration sends at 1 kHz, then at 100 Hz, then at 10 Hz. The rest come at 1 Hz. */
record Ladder(int at1000Hz, int at100Hz, int at10Hz) {
    static final int RUNGS = 4;

    private static final int MAX_STEPS = 65_535;
    private static final long[] PERIODS_MICROS = {1_000, 10_000, 100_000, 1_000_000};
    // 0.1 s, 1 s and 10 s in all, so that the slower lines fall on round times.
    private static final int[] FAST_START_STEPS = {100, 90, 90};

    /** The lines of a whole program. A list restarts the ladder so often that it never leaves its rung. */
    static Ladder of(Program program) {
        int steadyRung = steadyRung(program);
        boolean isList = program.output() instanceof Output.Steps;
        int[] steps = new int[RUNGS - 1];
        for (int rung = 0; rung < steps.length; rung++) {
            if (rung >= steadyRung) {
                steps[rung] = isList ? Integer.MAX_VALUE : MAX_STEPS;
            } else if (program.fastStart() && !isList) {
                steps[rung] = FAST_START_STEPS[rung];
            }
        }
        return new Ladder(steps[0], steps[1], steps[2]);
    }

    /** The slowest rung that is fast enough, or else the fastest that lasts through the output. */
    static int steadyRung(Program program) {
        List<Output.Steps.Pulse> pulses = program.output() instanceof Output.Steps list ? list.pulses() : List.of();
        long longestMicros = pulses.stream()
                .mapToLong(pulse -> 1000 * (pulse.onMillis() + pulse.offMillis()))
                .max()
                .orElse(program.output().durationMicros());
        int rung = RUNGS - 1;
        while (rung > 0
                && 1e6 / PERIODS_MICROS[rung] < program.sampleRateHz()
                && PERIODS_MICROS[rung - 1] * MAX_STEPS >= longestMicros) {
            rung--;
        }
        for (Output.Steps.Pulse pulse : pulses) {
            while (1000 * pulse.onMillis() % PERIODS_MICROS[rung] != 0
                    || 1000 * pulse.offMillis() % PERIODS_MICROS[rung] != 0) {
                rung--;
            }
        }
        if (rung < RUNGS - 1 && PERIODS_MICROS[rung] * MAX_STEPS < longestMicros) {
            throw new IllegalArgumentException("a pulse outlasts the sample rate that its list needs");
        }
        return rung;
    }

    /** As the set-up message can say it. */
    Ladder capped() {
        return new Ladder(Math.min(at1000Hz, MAX_STEPS), Math.min(at100Hz, MAX_STEPS), Math.min(at10Hz, MAX_STEPS));
    }

    static long periodMicros(int rung) {
        return PERIODS_MICROS[rung];
    }

    /** How many lines come before a rung's first. */
    long linesBefore(int rung) {
        return (rung > 0 ? at1000Hz : 0L) + (rung > 1 ? at100Hz : 0L) + (rung > 2 ? at10Hz : 0L);
    }

    /** The rung of the line that follows so many. */
    int rungAfter(long lines) {
        int rung = RUNGS - 1;
        while (linesBefore(rung) > lines) {
            rung--;
        }
        return rung;
    }

    /** When the last of so many lines is due. */
    long timeOfMicros(long lines) {
        long timeMicros = 0;
        long left = lines;
        for (int rung = RUNGS - 1; rung >= 0; rung--) {
            long onRung = Math.max(0, left - linesBefore(rung));
            timeMicros += onRung * PERIODS_MICROS[rung];
            left -= onRung;
        }
        return timeMicros;
    }
}
