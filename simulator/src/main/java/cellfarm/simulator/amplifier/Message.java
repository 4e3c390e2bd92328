package cellfarm.simulator.amplifier;

import java.util.List;

/** What the host can tell the unit. Voltages, currents and temperatures are in counts. */
sealed interface Message {
    /** The steps at 1 kHz, 100 Hz and 10 Hz, and the limits at which the unit trips. */
    record Setup(List<Integer> ladderSteps, int heatSinkLimit, int cellLimit, int maxVoltage, int minVoltage)
            implements Message {}

    record Start(int number) implements Message {}

    /** Halts the signal, the measurement or both, when the list reaches a configuration; 0 is at once. */
    record Halt(boolean signal, boolean measurement, boolean delete, int atNumber) implements Message {}

    record Corrupt() implements Message {}

    /** An entry of the unit's list. Times count from its start. */
    sealed interface Configuration extends Message {
        long durationMicros();

        /** The next instant at which the current steps. */
        default long nextEdgeMicros(long elapsedMicros) {
            return durationMicros();
        }
    }

    record Pulse(int current, long onMicros, long offMicros, int repetitions) implements Configuration {
        @Override
        public long durationMicros() {
            return (onMicros + offMicros) * repetitions;
        }

        @Override
        public long nextEdgeMicros(long elapsedMicros) {
            long phaseMicros = elapsedMicros % (onMicros + offMicros);
            return elapsedMicros - phaseMicros + (phaseMicros < onMicros ? onMicros : onMicros + offMicros);
        }

        boolean isOn(long elapsedMicros) {
            return elapsedMicros % (onMicros + offMicros) < onMicros;
        }
    }

    record SineWave(int amplitude, long microhertz, int repetitions) implements Configuration {
        /** Microseconds times microhertz. */
        private static final long TURN = 1_000_000_000_000L;

        @Override
        public long durationMicros() {
            return repetitions * TURN / microhertz;
        }

        double phaseRad(long elapsedMicros) {
            return 2 * Math.PI * (elapsedMicros * microhertz % TURN) / TURN;
        }
    }

    /** Constant current to a voltage, then that voltage until the end current, then for the end time. */
    record Regulate(boolean charges, int current, int voltage, int endCurrent, long endMicros)
            implements Configuration {
        /** Longer than any test, and short enough to add to a time. */
        static final long OPEN_ENDED_MICROS = Long.MAX_VALUE / 2;

        @Override
        public long durationMicros() {
            return OPEN_ENDED_MICROS;
        }
    }
}
