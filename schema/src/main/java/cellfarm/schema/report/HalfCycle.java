package cellfarm.schema.report;

import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Totals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Gathers voltage over charge for one direction of a cycle. */
final class HalfCycle {
    private static final int STEPS_AN_AXIS = 300;
    private static final int MOST_POINTS = 1500;
    /** Less than this share of the other direction is noise about zero current. */
    private static final double LEAST_SHARE = 0.002;

    final boolean charges;
    private final double startAh;
    private final DoubleStream.Builder capacitiesAh = DoubleStream.builder();
    private final DoubleStream.Builder voltagesV = DoubleStream.builder();
    private double movedAh;

    HalfCycle(boolean charges, Totals atStart) {
        this.charges = charges;
        startAh = countOf(atStart);
    }

    double movedAh() {
        return movedAh;
    }

    /** The agent's totals hold at both ends. Between them the stored samples are integrated, and scaled to fit. */
    void add(Chunk chunk) {
        double[] sumsAs = new double[chunk.size()];
        for (int row = 1; row < chunk.size(); row++) {
            sumsAs[row] = sumsAs[row - 1]
                    + (flowA(chunk, row - 1) + flowA(chunk, row)) / 2 * (chunk.timeS(row) - chunk.timeS(row - 1));
        }
        double wholeAs = sumsAs[chunk.size() - 1];
        double firstAh = countOf(chunk.atFirst()) - startAh;
        double withinAh = countOf(chunk.atLast()) - countOf(chunk.atFirst());
        // The last of the current before a change of direction is no part of this half.
        double otherAh = chunk.atLast().chargeAh()
                + chunk.atLast().dischargeAh()
                - chunk.atFirst().chargeAh()
                - chunk.atFirst().dischargeAh()
                - withinAh;
        if (withinAh < LEAST_SHARE * otherAh) {
            return;
        }
        for (int row = 0; row < chunk.size(); row++) {
            if (flowA(chunk, row) > 0) {
                movedAh = firstAh + (wholeAs > 0 ? withinAh * sumsAs[row] / wholeAs : 0);
                capacitiesAh.add(movedAh);
                voltagesV.add(chunk.voltageV(row));
            }
        }
    }

    /** Once, after the last chunk. */
    CycleCurves.Curve curve(int cycle, double mostAh, CycleCurves.@Nullable Differential dqdv) {
        double[] ah = capacitiesAh.build().toArray();
        double[] volts = voltagesV.build().toArray();
        List<Integer> kept = movedAh > LEAST_SHARE * mostAh ? thin(ah, volts) : List.of();
        return new CycleCurves.Curve(
                cycle,
                charges ? "charge" : "discharge",
                kept.stream().map(at -> ah[at]).toList(),
                kept.stream().map(at -> volts[at]).toList(),
                dqdv);
    }

    /** Keeps both ends, and a point wherever either axis has moved by a step. Pulses make the steps coarser. */
    private List<Integer> thin(double[] ah, double[] volts) {
        DoubleSummaryStatistics range = Arrays.stream(volts).summaryStatistics();
        for (double share = 1.0 / STEPS_AN_AXIS; ; share *= 2) {
            List<Integer> kept = new ArrayList<>(List.of(0));
            for (int at = 1; at < ah.length && kept.size() <= MOST_POINTS; at++) {
                int last = kept.get(kept.size() - 1);
                if (at == ah.length - 1
                        || ah[at] - ah[last] > movedAh / STEPS_AN_AXIS
                        || Math.abs(volts[at] - volts[last]) > share * (range.getMax() - range.getMin())) {
                    kept.add(at);
                }
            }
            if (kept.size() <= MOST_POINTS || share > 1) {
                return kept;
            }
        }
    }

    private double flowA(Chunk chunk, int row) {
        return Math.max(0, charges ? chunk.currentA(row) : -chunk.currentA(row));
    }

    private double countOf(Totals totals) {
        return charges ? totals.chargeAh() : totals.dischargeAh();
    }
}
