package cellfarm.agent.safety;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Reading;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds the measured current of one program against what was commanded. */
public final class FollowWatch {
    private static final double TOLERANCE_SHARE = 0.03;
    private static final long SETTLES_MICROS = 5000;
    /** A lost line puts the count of samples, and so their times, out by a little until it is noticed. */
    private static final int EDGE_SAMPLES = 3;

    private static final long REGULATES_MICROS = 50_000;
    private static final double OFF_VOLTAGE_V = 0.03;
    // In open loop a sine's amplitude is only roughly the commanded one.
    private static final double SINE_MOST_SHARE = 1.3;
    private static final double SINE_LEAST_SHARE = 0.3;
    private static final int SINE_SAMPLES = 500;

    private final Output output;
    private final int units;
    private final boolean holdsBothWays;
    private final long edgeMicros;
    private final List<Output.Current> levels;
    private int firstLevel;
    private long firstLevelStartMicros;
    private long samples;
    private double swingA;

    public FollowWatch(Output output, double sampleRateHz, int units, boolean holdsBothWays) {
        this.holdsBothWays = holdsBothWays;
        this.output = output;
        this.units = units;
        edgeMicros =
                SETTLES_MICROS + (output instanceof Output.Steps ? Math.round(EDGE_SAMPLES * 1e6 / sampleRateHz) : 0);
        levels = output instanceof Output.Steps list
                ? list.levels()
                : output instanceof Output.Current current ? List.of(current) : List.of();
    }

    /** Why a reading does not follow the command, or null. */
    public @Nullable String check(Reading reading) {
        if (output instanceof Output.Voltage hold) {
            return checkHold(hold, reading);
        }
        return output instanceof Output.Sine sine ? checkSine(sine, reading) : checkLevels(reading);
    }

    private @Nullable String checkLevels(Reading reading) {
        long fromMicros = reading.timeMicros() - edgeMicros;
        while (firstLevel < levels.size() - 1
                && firstLevelStartMicros + levels.get(firstLevel).durationMicros() < fromMicros) {
            firstLevelStartMicros += levels.get(firstLevel++).durationMicros();
        }
        double lowA = fromMicros < 0 ? 0 : Double.POSITIVE_INFINITY;
        double highA = -lowA;
        long startMicros = firstLevelStartMicros;
        int index = firstLevel;
        do {
            lowA = Math.min(lowA, levels.get(index).currentA());
            highA = Math.max(highA, levels.get(index).currentA());
            startMicros += levels.get(index++).durationMicros();
        } while (index < levels.size() && startMicros <= reading.timeMicros() + edgeMicros);
        // A sample on the very end may already see the output off.
        boolean atEnd = index == levels.size() && reading.timeMicros() >= startMicros;
        return outside(reading, atEnd ? Math.min(0, lowA) : lowA, atEnd ? Math.max(0, highA) : highA);
    }

    private @Nullable String checkHold(Output.Voltage hold, Reading reading) {
        double limitA = hold.limitCurrentA();
        boolean belowVoltage = Math.signum(limitA) * (hold.voltageV() - reading.voltageV()) > OFF_VOLTAGE_V;
        // A group works up to its limit in stages, and watches its regulating unit itself.
        if (belowVoltage && units == 1 && reading.timeMicros() >= REGULATES_MICROS) {
            return outside(reading, limitA, limitA);
        }
        double otherEndA = holdsBothWays ? -limitA : 0;
        return outside(reading, Math.min(otherEndA, limitA), Math.max(otherEndA, limitA));
    }

    private @Nullable String checkSine(Output.Sine sine, Reading reading) {
        swingA = Math.max(swingA, Math.abs(reading.currentA() - sine.biasA()));
        if (++samples >= SINE_SAMPLES
                && reading.timeMicros() * sine.frequencyHz() > 1e6
                && swingA < SINE_LEAST_SHARE * sine.amplitudeA()) {
            return "the current does not follow the command: a sine of " + Words.amperes(sine.amplitudeA())
                    + " reaches only " + Words.amperes(swingA);
        }
        double mostA = SINE_MOST_SHARE * sine.amplitudeA();
        return outside(reading, Math.min(0, sine.biasA()) - mostA, Math.max(0, sine.biasA()) + mostA);
    }

    private @Nullable String outside(Reading reading, double lowA, double highA) {
        double nearestA = Math.max(lowA, Math.min(highA, reading.currentA()));
        return Math.abs(reading.currentA() - nearestA)
                        <= TOLERANCE_SHARE * Math.abs(nearestA) + units * LimitWatch.NO_CURRENT_A
                ? null
                : "the current does not follow the command: " + Words.amperes(reading.currentA())
                        + " flows in place of " + Words.amperes(nearestA);
    }
}
