package cellfarm.agent.instrument;

/** What an instrument is told to do. Each ends by itself, so that a dead agent leaves a cell at rest. */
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

    /** A constant voltage, with a current between zero and the signed limit. */
    record Voltage(double voltageV, double limitCurrentA, long durationMillis) implements Output {
        @Override
        public long durationMicros() {
            return durationMillis * 1000;
        }

        @Override
        public double peakCurrentA() {
            return Math.abs(limitCurrentA);
        }
    }

    /** Whole cycles of a sine, rising from zero. */
    record Sine(double amplitudeA, double frequencyHz, int cycles) implements Output {
        @Override
        public long durationMicros() {
            return Math.round(cycles * 1e6 / frequencyHz);
        }

        @Override
        public double peakCurrentA() {
            return amplitudeA;
        }
    }
}
