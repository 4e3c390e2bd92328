package cellfarm.simulator.amplifier;

import cellfarm.simulator.amplifier.Message.Configuration;
import cellfarm.simulator.amplifier.Message.Pulse;
import cellfarm.simulator.amplifier.Message.Regulate;
import cellfarm.simulator.amplifier.Message.Setup;
import cellfarm.simulator.amplifier.Message.SineWave;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.Sine;
import cellfarm.simulator.cell.Waveform;
import java.util.List;

/** One configuration while it plays: the current it asks for, and when it next needs attention. */
final class Playing {
    /** A limit that is already broken, or an end current already reached, is noticed this soon. */
    private static final long FIRST_LOOK_MICROS = 1000;

    private final Configuration configuration;
    private final int number;
    private final Setup setup;
    private final RateLadder ladder;
    private final long startMicros;
    private long durationMicros;
    private double regulatedA;
    private boolean holdsVoltage;

    Playing(Configuration configuration, int number, Setup setup, long startMicros) {
        this.configuration = configuration;
        this.number = number;
        this.setup = setup;
        this.startMicros = startMicros;
        ladder = new RateLadder(setup.ladderSteps(), startMicros);
        durationMicros = configuration.durationMicros();
    }

    int number() {
        return number;
    }

    Setup setup() {
        return setup;
    }

    RateLadder ladder() {
        return ladder;
    }

    long nextEventMicros(long nowMicros) {
        long elapsedMicros = nowMicros - startMicros;
        long nextMicros = Math.min(durationMicros, configuration.nextEdgeMicros(elapsedMicros));
        if (elapsedMicros < FIRST_LOOK_MICROS) {
            nextMicros = Math.min(nextMicros, FIRST_LOOK_MICROS);
        }
        return Math.min(startMicros + nextMicros, ladder.dueMicros());
    }

    double steadyA(long nowMicros) {
        if (configuration instanceof Pulse pulse) {
            return pulse.isOn(nowMicros - startMicros) ? pulse.current() * Converters.A_PER_COUNT : 0;
        }
        return regulatedA;
    }

    /** The sine as it leaves the output stage, a first-order lag: the cell and the converter see the same current. */
    List<Sine> sines(long nowMicros, double gain) {
        if (!(configuration instanceof SineWave wave)) {
            return List.of();
        }
        double omega = 2 * Math.PI * wave.microhertz() / 1e6;
        double lag = omega * Waveform.SETTLING_S;
        return List.of(new Sine(
                gain * wave.amplitude() * Converters.A_PER_COUNT / Math.sqrt(1 + lag * lag),
                omega,
                wave.phaseRad(nowMicros - startMicros) - Math.PI / 2 - Math.atan(lag)));
    }

    /** In a charge or discharge, chooses the next step's current, given what parallel units supply. */
    void regulate(SimulatedCell cell, double othersA, double stepS) {
        if (configuration instanceof Regulate regulate) {
            int sign = regulate.charges() ? 1 : -1;
            double mostA = Math.abs(regulate.current()) * Converters.A_PER_COUNT;
            double neededA =
                    sign * (cell.currentToReachA(regulate.voltage() * Converters.V_PER_COUNT, stepS) - othersA);
            holdsVoltage = neededA <= mostA;
            regulatedA = sign * Math.max(0, Math.min(mostA, neededA));
        }
    }

    /** Starts the end time once the current has tapered, and says whether the configuration is over. */
    boolean ends(long nowMicros) {
        long elapsedMicros = nowMicros - startMicros;
        if (configuration instanceof Regulate regulate
                && holdsVoltage
                && Math.abs(Converters.currentCounts(regulatedA)) <= Math.abs(regulate.endCurrent())) {
            durationMicros = Math.min(durationMicros, elapsedMicros + regulate.endMicros());
        }
        return elapsedMicros >= durationMicros;
    }
}
