package cellfarm.agent.engine;

/** Means of a noisy signal over consecutive windows, and what follows from them. Each is NaN until it is known. */
final class Trend {
    private final double windowS;
    private double windowStartS = Double.NaN;
    private double timeSumS;
    private double valueSum;
    private int count;
    private double lastTimeS = Double.NaN;
    private double lastMean = Double.NaN;
    private double peak = Double.NEGATIVE_INFINITY;
    private double slopePerS = Double.NaN;

    Trend(double windowS) {
        this.windowS = windowS;
    }

    void add(double timeS, double value) {
        if (Double.isNaN(windowStartS)) {
            windowStartS = timeS;
        }
        timeSumS += timeS;
        valueSum += value;
        count++;
        if (timeS - windowStartS >= windowS) {
            double mean = valueSum / count;
            slopePerS = (mean - lastMean) / (timeSumS / count - lastTimeS);
            lastTimeS = timeSumS / count;
            lastMean = mean;
            peak = Math.max(peak, mean);
            windowStartS = timeS;
            timeSumS = 0;
            valueSum = 0;
            count = 0;
        }
    }

    double windowS() {
        return windowS;
    }

    double slopePerS() {
        return slopePerS;
    }

    double dropFromPeak() {
        return peak - lastMean;
    }
}
