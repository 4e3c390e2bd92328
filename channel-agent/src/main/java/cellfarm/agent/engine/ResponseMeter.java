package cellfarm.agent.engine;

import cellfarm.agent.instrument.Reading;
import cellfarm.core.excitation.ImpedanceGuess;
import java.util.List;

/** Roughly the magnitude of the impedance at some frequencies, from readings as they come. */
final class ResponseMeter {
    private static final int FEWEST_READINGS = 30;

    private final SimpleTrend voltageV = new SimpleTrend();
    private final SimpleTrend currentA = new SimpleTrend();
    private final List<Line> lines;
    private long readings;

    ResponseMeter(List<Double> frequenciesHz) {
        lines = frequenciesHz.stream().map(Line::new).toList();
    }

    void add(Reading reading) {
        double timeS = reading.timeMicros() / 1e6;
        readings++;
        voltageV.add(timeS, reading.voltageV());
        currentA.add(timeS, reading.currentA());
        for (Line line : lines) {
            line.add(timeS, reading);
        }
    }

    void teach(ImpedanceGuess guess) {
        for (Line line : lines) {
            double magnitudeOhm = line.magnitude(Line.VOLTAGE, voltageV) / line.magnitude(Line.CURRENT, currentA);
            if (readings >= FEWEST_READINGS && Double.isFinite(magnitudeOhm) && magnitudeOhm > 0) {
                guess.learn(line.frequencyHz, magnitudeOhm);
            }
        }
    }

    /** A least-squares straight line. */
    private static final class SimpleTrend {
        private double count;
        private double meanS;
        private double mean;
        private double squaresS2;
        private double products;

        void add(double timeS, double value) {
            double lateS = timeS - meanS;
            meanS += lateS / ++count;
            mean += (value - mean) / count;
            squaresS2 += lateS * (timeS - meanS);
            products += lateS * (value - mean);
        }

        /** The weighted sum of the line's values, given the sums of the weights and of the weighted times. */
        double weighted(double weights, double weightedS) {
            return mean * weights + products / squaresS2 * (weightedS - meanS * weights);
        }
    }

    /** Sums of 1, time, voltage and current against a cosine and a sine. */
    private static final class Line {
        static final int VOLTAGE = 2;
        static final int CURRENT = 3;

        final double frequencyHz;
        private final double[][] sums = new double[2][4];

        Line(double frequencyHz) {
            this.frequencyHz = frequencyHz;
        }

        void add(double timeS, Reading reading) {
            double angleRad = 2 * Math.PI * frequencyHz * timeS;
            for (int part = 0; part < 2; part++) {
                double weight = part == 0 ? Math.cos(angleRad) : Math.sin(angleRad);
                sums[part][0] += weight;
                sums[part][1] += weight * timeS;
                sums[part][VOLTAGE] += weight * reading.voltageV();
                sums[part][CURRENT] += weight * reading.currentA();
            }
        }

        double magnitude(int signal, SimpleTrend drift) {
            return Math.hypot(
                    sums[0][signal] - drift.weighted(sums[0][0], sums[0][1]),
                    sums[1][signal] - drift.weighted(sums[1][0], sums[1][1]));
        }
    }
}
