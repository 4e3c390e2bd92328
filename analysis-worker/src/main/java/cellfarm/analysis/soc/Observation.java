package cellfarm.analysis.soc;

import cellfarm.analysis.cycler.Point;

/**
 * One sample of a cell. Positive current charges.
 *
 * @param temperatureC NaN without a sensor
 * @param netAh charge in less charge out, from any fixed start
 */
public record Observation(double timeS, double voltageV, double currentA, double temperatureC, double netAh) {
    public static Observation of(Point point) {
        return new Observation(
                point.timeS(),
                point.voltageV(),
                point.currentA(),
                point.temperatureC(),
                point.totals().netAh());
    }

    /** The current that drove a branch since the sample before. A slow branch feels the mean, a fast one the latest. */
    static double driveA(double tauS, double stepS, double movedAh, double latestA) {
        return stepS > 0 && tauS > stepS ? movedAh * 3600 / stepS : latestA;
    }
}
