package cellfarm.agent.channel;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Reading;
import cellfarm.agent.safety.Fingerprint;
import cellfarm.core.cell.CellType;
import org.jspecify.annotations.Nullable;

/**
 * A time in which nobody watched the instrument, which has no watchdog and may have played on.
 *
 * @param fromMicros the test time of the last that is known
 * @param meanA the current that it was still to give
 * @param peakA the most that it could give
 * @param remainingMicros how long it was still to play
 * @param atMostMicros how long it could play, had the agent just renewed its program
 * @param share of the channel's units that could not be halted
 * @param endless whether the instrument keeps its last current until it is halted or the voltage reaches its bound
 */
record Outage(
        String cause,
        long fromMicros,
        double meanA,
        double peakA,
        long remainingMicros,
        long atMostMicros,
        double share,
        boolean endless) {
    /** What an agent may still do between its last durable commit and its death. */
    static final long UNRECORDED_MICROS = 2_000_000;

    private static final long RELAXED_MICROS = 300_000_000;
    private static final double TELLING_V = 0.02;
    private static final double UNMOVED_SHARE = 0.35;

    static Outage atRest(String cause, long fromMicros) {
        return new Outage(cause, fromMicros, 0, 0, 0, 0, 1, false);
    }

    /** An outage that begins so far into an output, with this current last measured. */
    static Outage during(String cause, long fromMicros, Output output, long playedMicros, double lastA, double share) {
        long remainingMicros = Math.max(0, output.durationMicros() - playedMicros);
        double meanA = output instanceof Output.Current current
                ? current.currentA()
                : output instanceof Output.Sine sine
                        ? sine.biasA()
                        : output instanceof Output.Steps list ? meanAfterA(list, playedMicros) : lastA;
        long atMostMicros = output.durationMicros()
                + (remainingMicros < UNRECORDED_MICROS ? output.durationMicros() : UNRECORDED_MICROS);
        return new Outage(cause, fromMicros, meanA, output.peakCurrentA(), remainingMicros, atMostMicros, share, false);
    }

    Outage withoutEnd(double currentA) {
        return new Outage(cause, fromMicros, currentA, peakA, 0, atMostMicros, share, true);
    }

    boolean mayPlayAt(long timeMicros) {
        return peakA > 0 && (endless || timeMicros < fromMicros + atMostMicros);
    }

    /** The current that an output is taken to give in its first moments, had nothing measured it. */
    static double meanA(Output output, long playedMicros, double lastA) {
        if (output instanceof Output.Steps list) {
            double restMicros = (double) Math.max(0, list.durationMicros() - playedMicros);
            return (meanAfterA(list, 0) * list.durationMicros() - meanAfterA(list, playedMicros) * restMicros)
                    / Math.max(1, playedMicros);
        }
        return during("", 0, output, 0, lastA, 1).meanA();
    }

    private static double meanAfterA(Output.Steps list, long playedMicros) {
        double ampereMicros = 0;
        long endMicros = 0;
        for (Output.Current level : list.levels()) {
            endMicros += level.durationMicros();
            ampereMicros += level.currentA() * Math.max(0, Math.min(level.durationMicros(), endMicros - playedMicros));
        }
        return ampereMicros / Math.max(1, endMicros - playedMicros);
    }

    /** How long the output is taken to have played: in full, unless the cell's voltage shows that the power failed. */
    long playedMicros(long toMicros, Fingerprint before, @Nullable Reading atRest, CellType type) {
        if (endless) {
            double roomAh = type.capacityAh() * Math.max(0, meanA > 0 ? 1 - before.soc() : before.soc());
            return meanA == 0 ? 0 : (long) Math.min((double) (toMicros - fromMicros), 3.6e9 * roomAh / Math.abs(meanA));
        }
        long playedMicros = (long) (share * Math.min(toMicros - fromMicros, remainingMicros));
        double shiftV = before.shiftV(type, meanA * playedMicros / 3.6e9);
        double dropV = before.currentA() * type.resistanceOhm();
        boolean telling = toMicros - fromMicros - remainingMicros > RELAXED_MICROS
                && Math.abs(shiftV) > Math.max(TELLING_V, Math.abs(dropV) / 2);
        return atRest != null && telling && (atRest.voltageV() - before.voltageV() + dropV) / shiftV < UNMOVED_SHARE
                ? 0
                : playedMicros;
    }

    /** The most charge that can have moved until a time. */
    double mostAh(long toMicros) {
        return share * peakA * Math.min(toMicros - fromMicros, endless ? Long.MAX_VALUE : atMostMicros) / 3.6e9;
    }
}
