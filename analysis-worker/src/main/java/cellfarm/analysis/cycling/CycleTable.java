package cellfarm.analysis.cycling;

import cellfarm.analysis.cycler.Point;
import cellfarm.core.sample.Totals;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds up a record's points by cycle. */
public final class CycleTable {
    /** The efficiencies are out over in, and null for a cycle that lacks either. */
    public record Cycle(
            int cycle,
            double chargeAh,
            double dischargeAh,
            double chargeWh,
            double dischargeWh,
            @Nullable Double coulombicEfficiency,
            @Nullable Double energyEfficiency) {}

    private final List<Cycle> ended = new ArrayList<>();
    private Totals atStart = Totals.ZERO;
    private @Nullable Point last;
    private double firstS;
    private long samples;

    public void add(Point point) {
        if (last == null) {
            firstS = point.timeS();
        } else if (point.cycle() != last.cycle()) {
            ended.add(endingAt(last));
            atStart = last.totals();
        }
        last = point;
        samples++;
    }

    public List<Cycle> cycles() {
        return Stream.concat(ended.stream(), Stream.ofNullable(last).map(this::endingAt))
                .toList();
    }

    public long samples() {
        return samples;
    }

    public double durationS() {
        return last == null ? 0 : last.timeS() - firstS;
    }

    public Totals totals() {
        return last == null ? Totals.ZERO : last.totals();
    }

    private Cycle endingAt(Point end) {
        Totals moved = end.totals().minus(atStart);
        return new Cycle(
                end.cycle(),
                moved.chargeAh(),
                moved.dischargeAh(),
                moved.chargeWh(),
                moved.dischargeWh(),
                ratio(moved.dischargeAh(), moved.chargeAh()),
                ratio(moved.dischargeWh(), moved.chargeWh()));
    }

    private static @Nullable Double ratio(double out, double in) {
        return out > 0 && in > 0 ? out / in : null;
    }
}
