package cellfarm.agent.group;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Reading;

/** How a group divides an output. The first unit regulates the voltage or plays the sine; the others add steady current. */
record Shares(int units, double unitA) {
    /** Below this share of its range, the first unit holds a voltage alone. */
    private static final double ALONE_SHARE = 0.8;

    private static final double STEP_DOWN_SHARE = 0.5;
    private static final double WORTH_STEPPING_UP = 1.02;
    private static final long SETTLES_MICROS = 100_000;

    Output first(Output whole) {
        if (whole instanceof Output.Voltage hold) {
            double limitA = Math.min(unitA, hold.peakCurrentA() - (units - 1) * Math.abs(otherA(hold.expectedA())));
            return new Output.Voltage(
                    hold.voltageV(), Math.copySign(limitA, hold.limitCurrentA()), hold.durationMillis());
        }
        if (whole instanceof Output.Sine sine) {
            return new Output.Sine(sine.amplitudeA(), sine.frequencyHz(), sine.cycles());
        }
        return equalShare(whole);
    }

    Output other(Output whole) {
        if (whole instanceof Output.Voltage hold) {
            return new Output.Current(otherA(hold.expectedA()), hold.durationMillis());
        }
        if (whole instanceof Output.Sine sine) {
            return new Output.Current(sine.biasA() / (units - 1), (sine.durationMicros() + 999) / 1000);
        }
        return equalShare(whole);
    }

    /** Whether a hold should be shared out anew, given the first unit's reading. */
    boolean isStale(Output whole, Reading first) {
        if (!(whole instanceof Output.Voltage hold)) {
            return false;
        }
        double otherA = Math.abs(otherA(hold.expectedA()));
        double firstA = Math.abs(first.currentA());
        double totalA = firstA + (units - 1) * otherA;
        double reachableA = Math.min(hold.peakCurrentA(), unitA + (units - 1) * otherA(totalA));
        return first.timeMicros() >= SETTLES_MICROS
                && (firstA < STEP_DOWN_SHARE * otherA
                        || (firstA > 0.99 * unitA && reachableA > WORTH_STEPPING_UP * totalA));
    }

    private double otherA(double totalA) {
        return Math.abs(totalA) <= ALONE_SHARE * unitA ? 0 : totalA / units;
    }

    private Output equalShare(Output whole) {
        return whole instanceof Output.Steps list
                ? new Output.Steps(list.levels().stream().map(this::shareOf).toList())
                : shareOf((Output.Current) whole);
    }

    private Output.Current shareOf(Output.Current level) {
        return new Output.Current(level.currentA() / units, level.durationMillis());
    }
}
