package cellfarm.analysis.prbs;

import cellfarm.analysis.impedance.SampleSource;
import cellfarm.core.excitation.PrbsMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** The extremes of a record and its voltage noise, from one pass. */
final class Levels {
    final DoubleSummaryStatistics voltageV = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics currentA = new DoubleSummaryStatistics();
    private static final int BENDS_KEPT = 4096;
    /** The median size of a second difference of normal noise, in standard deviations. */
    private static final double MEDIAN_BEND = 0.6745 * Math.sqrt(6);

    private final double[] bendsV = new double[BENDS_KEPT];
    private int bends;
    private double lastV;
    private double lastRiseV;

    Levels(SampleSource samples) {
        samples.forEach((timeS, volts, amperes) -> {
            if (voltageV.getCount() >= 2 && bends < BENDS_KEPT) {
                bendsV[bends++] = Math.abs(volts - lastV - lastRiseV);
            }
            lastRiseV = volts - lastV;
            lastV = volts;
            voltageV.accept(volts);
            currentA.accept(amperes);
        });
    }

    /** From the lowest fifth of the bends, since with one sample a bit three in four span an edge. It errs high. */
    double noiseV() {
        double[] sortedV = Arrays.stream(bendsV, 0, bends).sorted().toArray();
        return bends == 0
                ? 0
                : Math.min(sortedV[bends / 2] / MEDIAN_BEND, sortedV[bends / 5] / (0.2533 * Math.sqrt(6)));
    }

    double swingA() {
        return currentA.getMax() - currentA.getMin();
    }

    PrbsMode mode() {
        if (currentA.getMin() > -0.2 * swingA()) {
            return PrbsMode.CHARGE;
        }
        return currentA.getMax() < 0.2 * swingA() ? PrbsMode.DISCHARGE : PrbsMode.BIPOLAR;
    }
}
