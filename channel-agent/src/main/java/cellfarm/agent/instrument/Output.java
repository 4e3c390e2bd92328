package cellfarm.agent.instrument;

import java.util.ArrayList;
import java.util.List;

/** What an instrument is told to do. Each has an end, which an instrument that keeps its own time reaches without the agent. */
public sealed interface Output {
    /** How long it lasts. For a {@link Voltage}, that is counted from when the voltage is reached. */
    long durationMicros();

    /** The largest magnitude of current it can drive. */
    double peakCurrentA();

    /** A constant current; zero is a rest. */
    record Current(double currentA, long durationMillis) implements Output {
        @Override
        public long durationMicros() {
            return durationMillis * 1000;
        }

        @Override
        public double peakCurrentA() {
            return Math.abs(currentA);
        }
    }

    /**
     * A constant voltage, with a current between zero and the signed limit.
     *
     * @param expectedA a signed current that is sure not to overshoot the voltage, for a group to share out
     */
    record Voltage(double voltageV, double limitCurrentA, double expectedA, long durationMillis) implements Output {
        public Voltage(double voltageV, double limitCurrentA, long durationMillis) {
            this(voltageV, limitCurrentA, 0, durationMillis);
        }

        @Override
        public long durationMicros() {
            return durationMillis * 1000;
        }

        @Override
        public double peakCurrentA() {
            return Math.abs(limitCurrentA);
        }
    }

    /**
     * Whole cycles of a sine, rising from zero.
     *
     * @param biasA a steady current beneath it, which only a group can give
     */
    record Sine(double amplitudeA, double frequencyHz, int cycles, double biasA) implements Output {
        public Sine(double amplitudeA, double frequencyHz, int cycles) {
            this(amplitudeA, frequencyHz, cycles, 0);
        }

        @Override
        public long durationMicros() {
            return Math.round(cycles * 1e6 / frequencyHz);
        }

        @Override
        public double peakCurrentA() {
            return amplitudeA + Math.abs(biasA);
        }
    }

    /**
     * Currents one after another, sampled evenly and so that every edge falls on a sample. It holds at most
     * {@link #MOST_PULSES} {@link #pulses}, and each must fit in 65,535 samples.
     */
    record Steps(List<Current> levels) implements Output {
        public static final int MOST_PULSES = 200;

        /** A level, and the rest that follows it. */
        public record Pulse(double currentA, long onMillis, long offMillis) {}

        public Steps {
            levels = List.copyOf(levels);
        }

        public List<Pulse> pulses() {
            List<Pulse> pulses = new ArrayList<>();
            for (int index = 0; index < levels.size(); index++) {
                Current level = levels.get(index);
                boolean restFollows = level.currentA() != 0
                        && index + 1 < levels.size()
                        && levels.get(index + 1).currentA() == 0;
                pulses.add(new Pulse(
                        level.currentA(),
                        level.durationMillis(),
                        restFollows ? levels.get(++index).durationMillis() : 0));
            }
            return pulses;
        }

        @Override
        public long durationMicros() {
            return levels.stream().mapToLong(Current::durationMicros).sum();
        }

        @Override
        public double peakCurrentA() {
            return levels.stream().mapToDouble(Current::peakCurrentA).max().orElse(0);
        }
    }
}
