package cellfarm.analysis.soc;

import cellfarm.analysis.model.Cholesky;
import com.fasterxml.jackson.annotation.JsonAutoDetect;
import java.util.Arrays;

/** One Kalman filter of the bank: a mean, its covariance and how likely it is. It is saved as JSON. */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class Hypothesis {
    static final int SOC = 0;
    /** The current sensor's offset, as a C-rate. */
    static final int OFFSET = 1;
    /** The relative error of counted SoC, from capacity and the sensor's gain. */
    static final int GAIN = 2;
    /** The relative error of the fast branches' resistances. */
    static final int FAST = 3;
    /** The relative error of the slow branches' resistances. */
    static final int SLOW = 4;
    /** The OCV curve's error near this SoC, in its standard deviations. */
    static final int CURVE = 5;
    /** Volts of polarisation that the circuit lacks. */
    static final int UNMODELLED = 6;
    /** Volts left by what the cell did before the record began. */
    static final int EARLIER = 7;
    /** Where between the two OCV curves the cell began, from -1 to 1. */
    static final int SIDE = 8;

    /** Lasting polarisation that the circuit lacks, in standard deviations of a share of the recent polarisation. */
    static final int LASTING = 9;

    static final int STATES = 10;

    /** Degrees of freedom of the innovations: a wild sample should move little. */
    private static final double TAILS = 4;

    final double[] mean = new double[STATES];
    final double[][] covariance = new double[STATES][STATES];
    double logWeight;
    /** Whether it holds that the cell was under load just before the record began. */
    boolean loadedBefore;

    /** Moves a state by a factor times another. */
    void couple(int state, int other, double factor) {
        mean[state] += factor * mean[other];
        for (int at = 0; at < STATES; at++) {
            covariance[state][at] += factor * covariance[other][at];
        }
        for (int at = 0; at < STATES; at++) {
            covariance[at][state] += factor * covariance[at][other];
        }
    }

    /** Lets a state forget, so that left alone it ends at zero with this standard deviation. */
    void relax(int state, double timeConstants, double sigma) {
        double kept = Math.exp(-timeConstants);
        couple(state, state, kept - 1);
        covariance[state][state] += sigma * sigma * (1 - kept * kept);
    }

    /** Takes in a measurement, given its error and how it depends on each state. */
    void correct(double[] slopes, double innovation, double noiseVariance) {
        double[] cross = new double[STATES];
        Arrays.setAll(cross, at -> Cholesky.dot(covariance[at], slopes, STATES));
        double variance = Cholesky.dot(cross, slopes, STATES) + noiseVariance;
        double surprise = innovation * innovation / variance;
        logWeight -= 0.5 * Math.log(variance) + 0.5 * (TAILS + 1) * Math.log1p(surprise / TAILS);
        variance *= Math.max(1, (TAILS + surprise) / (TAILS + 5));
        for (int row = 0; row < STATES; row++) {
            mean[row] += cross[row] * innovation / variance;
            for (int column = 0; column < STATES; column++) {
                covariance[row][column] -= cross[row] * cross[column] / variance;
            }
        }
    }

    double sigma(int state) {
        return Math.sqrt(Math.max(0, covariance[state][state]));
    }

    /** Becomes the one Gaussian with the weight, mean and covariance of both. */
    void absorb(Hypothesis other) {
        double share = 1 / (1 + Math.exp(logWeight - other.logWeight));
        double[] apart = new double[STATES];
        Arrays.setAll(apart, at -> other.mean[at] - mean[at]);
        for (int row = 0; row < STATES; row++) {
            mean[row] += share * apart[row];
            for (int column = 0; column < STATES; column++) {
                covariance[row][column] += share * (other.covariance[row][column] - covariance[row][column])
                        + share * (1 - share) * apart[row] * apart[column];
            }
        }
        logWeight = Math.max(logWeight, other.logWeight) - Math.log(Math.max(share, 1 - share));
    }
}
