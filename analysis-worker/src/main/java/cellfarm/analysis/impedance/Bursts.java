package cellfarm.analysis.impedance;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Splits a record in which sines follow one another, or one sine lies between rests, by the rhythm of the current's
 * turning points. Fitted whole, such a record would show no steady tone.
 */
final class Bursts {
    private static final int MOST = 1024;
    private static final int FEWEST_HALF_CYCLES = 3;
    /** The current must come back by this share of its range for a turn to count. */
    private static final double TURN_SHARE = 0.03;

    private final double intervalS;
    private final double leastSwingA;
    private final List<Burst> found = new ArrayList<>();
    private long turns;
    private int direction;
    private double extremeA;
    private double extremeS;
    private double lastTurnA;
    private double firstTurnS;
    private double lastTurnS;
    private double swingsA;
    private long halfCycles;

    /** A stretch of one sine, timed from the record's start. */
    record Burst(double fromS, double toS, long halfCycles) {
        double frequencyHz() {
            return (double) halfCycles / (2 * (toS - fromS));
        }
    }

    private Bursts(Span span) {
        intervalS = span.intervalS();
        leastSwingA = TURN_SHARE * span.current.width();
    }

    /** Empty unless the record is of this kind. */
    static List<Burst> in(Span span) {
        Bursts search = new Bursts(span);
        span.forEach((timeS, voltageV, currentA) -> search.take(timeS, currentA));
        search.close();
        List<Burst> bursts = search.found;
        long explained =
                bursts.stream().mapToLong(burst -> burst.halfCycles() + 4).sum();
        if (bursts.isEmpty() || bursts.size() >= MOST || (double) explained < 0.7 * (double) search.turns) {
            return List.of();
        }
        DoubleSummaryStatistics frequenciesHz =
                bursts.stream().mapToDouble(Burst::frequencyHz).summaryStatistics();
        double idleS = Math.max(
                bursts.get(0).fromS(),
                span.durationS() - bursts.get(bursts.size() - 1).toS());
        // Close tones beat, which looks like one sine that comes and goes.
        long repeats = IntStream.range(1, bursts.size())
                .filter(at -> Math.abs(bursts.get(at).frequencyHz()
                                        / bursts.get(at - 1).frequencyHz()
                                - 1)
                        < 0.06)
                .count();
        if (repeats > 2 && 3 * repeats > bursts.size() && frequenciesHz.getMax() < 2 * frequenciesHz.getMin()) {
            return List.of();
        }
        boolean rests = bursts.size() == 1 && idleS * frequenciesHz.getMin() > 1.6 && idleS > 0.01 * span.durationS();
        return rests || frequenciesHz.getMax() > 1.2 * frequenciesHz.getMin() ? bursts : List.of();
    }

    private void take(double timeS, double currentA) {
        double riseA = currentA - extremeA;
        if (direction * riseA > 0) {
            extremeA = currentA;
            extremeS = timeS;
        } else if (Math.abs(riseA) > leastSwingA) {
            if (direction != 0) {
                turn();
            }
            direction = riseA > 0 ? 1 : -1;
            extremeA = currentA;
            extremeS = timeS;
        }
    }

    private void turn() {
        double swingA = Math.abs(extremeA - lastTurnA);
        if (turns++ == 0) {
            firstTurnS = extremeS;
        } else {
            if (halfCycles > 0 && !keepsRhythm(swingA)) {
                close();
                firstTurnS = lastTurnS;
            }
            halfCycles++;
            swingsA += swingA;
        }
        lastTurnS = extremeS;
        lastTurnA = extremeA;
    }

    private boolean keepsRhythm(double swingA) {
        double halfS = (lastTurnS - firstTurnS) / (double) halfCycles;
        // Samples miss a fast sine's peaks.
        double missed = 1 - Math.cos(Math.min(1.5, Math.PI * intervalS / (2 * halfS)));
        return Math.abs(extremeS - lastTurnS - halfS) < 0.1 * halfS + 1.1 * intervalS
                && Math.abs(swingA * (double) halfCycles / swingsA - 1) < 0.15 + missed;
    }

    private void close() {
        if (halfCycles >= FEWEST_HALF_CYCLES && found.size() < MOST && lastTurnS > firstTurnS) {
            found.add(new Burst(firstTurnS, lastTurnS, halfCycles));
        }
        halfCycles = 0;
        swingsA = 0;
    }
}
