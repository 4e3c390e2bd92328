package cellfarm.cli.dryrun;

import cellfarm.agent.instrument.Reading;
import cellfarm.core.regime.Logging;
import cellfarm.core.sample.Totals;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/** What a dry run adds up as it goes. */
final class Tally {
    // Rough sizes on disk, indexes included.
    private static final double BYTES_A_SAMPLE = 4.5;
    private static final double BYTES_A_CHUNK = 400;
    private static final double BYTES_A_STEP = 2500;
    private static final double CHUNK_SAMPLES = 1000;
    private static final double CHUNK_S = 30;
    private static final int FAST_START_SAMPLES = 270;
    private static final double FAST_START_S = 10;

    Totals totals = Totals.ZERO;
    double durationS;
    long steps;
    long strides;
    final DoubleSummaryStatistics voltagesV = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics socs = new DoubleSummaryStatistics();
    double peakCurrentA;
    double peakTemperatureC = Double.NEGATIVE_INFINITY;
    double samples;
    private double chunks;
    private final @Nullable Sketch sketch;

    Tally() {
        this(null);
    }

    Tally(@Nullable Sketch sketch) {
        this.sketch = sketch;
    }

    void note(Reading reading, double soc) {
        voltagesV.accept(reading.voltageV());
        socs.accept(soc);
        if (sketch != null) {
            sketch.add(durationS, reading, soc);
        }
        peakCurrentA = Math.max(peakCurrentA, Math.abs(reading.currentA()));
        peakTemperatureC = Math.max(peakTemperatureC, reading.hottestC());
    }

    /** Adds what is stored of a stride from one reading to the next. */
    void store(Reading from, Reading to, double lengthS, double rateHz, Logging logging) {
        double changeA = Math.abs(to.currentA() - from.currentA());
        double wanted = lengthS / logging.periodS()
                + Math.abs(to.voltageV() - from.voltageV()) / logging.voltageChangeV()
                + Math.min(2, changeA / logging.currentChangeA());
        double stored = Math.min(lengthS * rateHz, wanted);
        samples += stored;
        chunks += Math.max(stored / CHUNK_SAMPLES, Math.min(stored / 2, lengthS / CHUNK_S));
        durationS += lengthS;
    }

    /** A unit that the host steps has a shortest level, and is read that often at first. An amplifier has none. */
    void storeFastStart(double playedS, double shortestLevelS, double rateHz, Logging logging) {
        if (logging.periodS() > 0) {
            samples += 2;
        } else if (shortestLevelS > 0) {
            samples += Math.min(playedS, FAST_START_S) * Math.max(0, 1 / shortestLevelS - rateHz);
        } else {
            samples += Math.min(FAST_START_SAMPLES, 100 + FAST_START_SAMPLES * playedS / FAST_START_S);
        }
    }

    double storageBytes() {
        return BYTES_A_SAMPLE * samples + BYTES_A_CHUNK * chunks + BYTES_A_STEP * steps;
    }
}
