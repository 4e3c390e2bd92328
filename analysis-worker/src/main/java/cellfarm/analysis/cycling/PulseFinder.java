package cellfarm.analysis.cycling;

import cellfarm.analysis.cycler.Point;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the pulses in a record: short loads in one direction that start from rest. */
public final class PulseFinder {
    public static final double LONGEST_S = 120;

    /**
     * Each resistance is the change of voltage over that of current, from the last rested sample.
     *
     * @param currentA at its end
     * @param firstAfterS the most time that lay between the edge and the first sample
     */
    public record Pulse(
            double startS,
            double durationS,
            double currentA,
            double resistanceFirstOhm,
            double resistanceEndOhm,
            double firstAfterS,
            double restVoltageV,
            double endVoltageV,
            double netAh) {}

    private final double restingA;
    private final double longestS;
    private final List<Pulse> pulses = new ArrayList<>();
    private @Nullable Point rested;
    private @Nullable Point first;
    private @Nullable Point last;
    private double firstIntervalS;

    public PulseFinder(double restingA, double longestS) {
        this.restingA = restingA;
        this.longestS = longestS;
    }

    public void add(Point point) {
        boolean rests = Math.abs(point.currentA()) <= restingA;
        // A load of another step, or of the other sign, ends the pulse and is none itself.
        if (first != null
                && (rests
                        || point.currentA() * first.currentA() < 0
                        || (point.step() != first.step() && isOtherLevel(point)))) {
            end();
        }
        if (rests) {
            rested = point;
        } else if (rested != null) {
            first = first == null ? point : first;
            firstIntervalS = firstIntervalS > 0 ? firstIntervalS : point.timeS() - first.timeS();
            last = point;
        }
    }

    public List<Pulse> pulses() {
        end();
        return List.copyOf(pulses);
    }

    private boolean isOtherLevel(Point point) {
        return last != null && Math.abs(point.currentA() / last.currentA() - 1) > 0.1;
    }

    private void end() {
        if (rested != null && first != null && last != null) {
            double gapS = first.timeS() - rested.timeS();
            double durationS =
                    last.timeS() - first.timeS() + (firstIntervalS > 0 ? Math.min(gapS, firstIntervalS) : gapS);
            if (durationS <= longestS) {
                pulses.add(new Pulse(
                        first.timeS(),
                        durationS,
                        last.currentA(),
                        ohm(rested, first),
                        ohm(rested, last),
                        gapS,
                        rested.voltageV(),
                        last.voltageV(),
                        rested.totals().netAh()));
            }
        }
        rested = null;
        first = null;
        last = null;
        firstIntervalS = 0;
    }

    private static double ohm(Point from, Point to) {
        return (to.voltageV() - from.voltageV()) / (to.currentA() - from.currentA());
    }
}
