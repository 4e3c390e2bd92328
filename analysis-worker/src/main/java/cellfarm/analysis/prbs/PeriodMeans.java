package cellfarm.analysis.prbs;

import cellfarm.analysis.impedance.SampleSource;
import java.util.Optional;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** The trend of the mean voltage from period to period, and the voltage's slope on the current within each. */
final class PeriodMeans {
    private final Levels levels;
    private final SimpleRegression voltageOnTime = new SimpleRegression();
    private final SummaryStatistics slopesOhm = new SummaryStatistics();
    private final SummaryStatistics slopesSPerA = new SummaryStatistics();
    private final SimpleRegression voltageOnCurrent = new SimpleRegression();
    private final SimpleRegression timeOnCurrent = new SimpleRegression();
    private double squaresA2;
    private int period;

    PeriodMeans(SampleSource samples, Periods periods, Levels levels) {
        this.levels = levels;
        samples.forEach((timeS, voltageV, currentA) -> {
            if (periods.indexAt(timeS) > period) {
                closePeriod();
                period = periods.indexAt(timeS);
            }
            voltageOnCurrent.addData(currentA - levels.currentA.getAverage(), voltageV);
            timeOnCurrent.addData(currentA - levels.currentA.getAverage(), timeS);
        });
        closePeriod();
    }

    /** Takes the voltage at the record's mean current, so a sample more or less at an edge does not pass for drift. */
    private void closePeriod() {
        if (Double.isFinite(voltageOnCurrent.getSlope())) {
            voltageOnTime.addData(timeOnCurrent.getIntercept(), voltageOnCurrent.getIntercept());
            slopesOhm.addValue(voltageOnCurrent.getSlope());
            slopesSPerA.addValue(timeOnCurrent.getSlope());
            squaresA2 += voltageOnCurrent.getXSumSquares();
        }
        voltageOnCurrent.clear();
        timeOnCurrent.clear();
    }

    Optional<Reading> driftVPerS() {
        long periods = voltageOnTime.getN();
        if (periods < 2) {
            return Optional.empty();
        }
        double noiseVPerS = levels.noiseV()
                * Math.sqrt((double) periods / (double) levels.voltageV.getCount() / voltageOnTime.getXSumSquares());
        return Optional.of(new Reading(
                voltageOnTime.getSlope(), Math.max(noiseVPerS, periods > 2 ? voltageOnTime.getSlopeStdErr() : 0)));
    }

    Reading resistanceOhm() {
        double driftOhm = driftVPerS().map(Reading::value).orElse(0.0) * slopesSPerA.getMean();
        double scatterOhm = slopesOhm.getStandardDeviation() / Math.sqrt((double) slopesOhm.getN());
        return new Reading(
                slopesOhm.getMean() - driftOhm, Math.max(scatterOhm, levels.noiseV() / Math.sqrt(squaresA2)));
    }
}
