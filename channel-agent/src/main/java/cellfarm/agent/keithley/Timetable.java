package cellfarm.agent.keithley;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import java.util.Objects;
import java.util.TreeMap;

/** When a program's level changes and when it is read. The unit keeps no time, so the host follows this. */
final class Timetable {
    private static final long SLOWEST_MICROS = 1_000_000;
    private static final long FAST_START_MICROS = 10_000_000;
    /** What the host and the link may add to an interval before it counts as a gap. */
    private static final long SLACK_MICROS = 150_000;

    private final Program program;
    private final long tickMicros;
    private final long periodMicros;
    /** For a list: its levels by their start. Those shorter than a tick are merged into their mean. */
    private final TreeMap<Long, Double> levelsA = new TreeMap<>();

    Timetable(Program program, long tickMicros) {
        this.program = program;
        this.tickMicros = tickMicros;
        periodMicros = Math.max(tickMicros, Math.min(SLOWEST_MICROS, Math.round(1e6 / program.sampleRateHz())));
        if (program.output() instanceof Output.Steps list) {
            merge(list);
        }
    }

    long durationMicros() {
        return program.output().durationMicros();
    }

    long periodMicros() {
        return periodMicros;
    }

    boolean isSine() {
        return program.output() instanceof Output.Sine;
    }

    Commands.Pace pace() {
        return periodMicros >= SLOWEST_MICROS
                ? Commands.Pace.SLOW
                : levelsA.isEmpty() ? Commands.Pace.FAST : Commands.Pace.BRIEF;
    }

    /** Whether late readings spoil it, because its level moves. */
    boolean varies() {
        return isSine() || !levelsA.isEmpty();
    }

    /** No two readings are further apart, unless the host or the link stalls. */
    long longestIntervalMicros() {
        return (varies() ? 2 : 1) * periodMicros + SLACK_MICROS;
    }

    /** The current from a moment on. Not for a hold. */
    double currentA(long atMicros) {
        if (program.output() instanceof Output.Sine sine) {
            return sine.amplitudeA()
                    * Math.sin(2 * Math.PI * sine.frequencyHz() * (stairAt(atMicros) + 0.5) * stairMicros() / 1e6);
        }
        return program.output() instanceof Output.Current steady
                ? steady.currentA()
                : requireNonNull(levelsA.floorEntry(atMicros)).getValue();
    }

    /** A sine is read in the middle of each stair, where the stair and the cell's response to it equal the sine's. */
    long middleOfStairMicros(long atMicros) {
        return Math.round((stairAt(atMicros) + 0.5) * stairMicros());
    }

    /** The next moment at which the level may change. Other than in a sine, a reading comes just before it. */
    long nextMicros(long afterMicros) {
        long nextMicros;
        if (isSine()) {
            nextMicros = (long) Math.ceil((stairAt(afterMicros) + 1) * stairMicros());
        } else if (levelsA.isEmpty()) {
            long gridMicros = program.fastStart() && afterMicros < FAST_START_MICROS ? tickMicros : periodMicros;
            nextMicros = (afterMicros / gridMicros + 1) * gridMicros;
        } else {
            long startMicros = requireNonNull(levelsA.floorKey(afterMicros));
            long lengthMicros =
                    Objects.requireNonNullElse(levelsA.higherKey(afterMicros), durationMicros()) - startMicros;
            long pieces = Math.max(1, lengthMicros / periodMicros);
            long piece = (afterMicros - startMicros) * pieces / lengthMicros + 1;
            nextMicros = startMicros + (piece * lengthMicros + pieces - 1) / pieces;
        }
        return durationMicros() - nextMicros < tickMicros / 2 ? durationMicros() : nextMicros;
    }

    /** Whole stairs fill a cycle, so that it moves no net charge. */
    private double stairMicros() {
        double cycleMicros = 1e6 / ((Output.Sine) program.output()).frequencyHz();
        return cycleMicros / Math.max(2, Math.floor(cycleMicros / periodMicros + 1e-6));
    }

    private long stairAt(long atMicros) {
        return (long) ((atMicros + 0.5) / stairMicros());
    }

    private void merge(Output.Steps list) {
        long startMicros = 0;
        long endMicros = 0;
        double ampereMicros = 0;
        for (Output.Current level : list.levels()) {
            endMicros += level.durationMicros();
            ampereMicros += level.currentA() * level.durationMicros();
            if (endMicros - startMicros >= tickMicros || endMicros == durationMicros()) {
                levelsA.put(startMicros, ampereMicros / (endMicros - startMicros));
                startMicros = endMicros;
                ampereMicros = 0;
            }
        }
    }
}
