package cellfarm.analysis.campaign;

import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** One cell's loss of capacity over its age. A loss is a share of its first capacity. */
final class FadeCurve {
    /** Less than this is noise, or the gain that many cells show at first. */
    static final double CLEAR_LOSS = 0.005;

    private final double[] ages;
    private final double[] losses;

    /** Both begin with the first test's zero. */
    FadeCurve(double[] ages, double[] losses) {
        this.ages = ages;
        this.losses = losses;
    }

    double lastAge() {
        return ages[ages.length - 1];
    }

    double lastLoss() {
        return losses[losses.length - 1];
    }

    /** The tests that show a loss. */
    int[] clearTests() {
        return IntStream.range(0, ages.length)
                .filter(at -> ages[at] > 0 && losses[at] >= CLEAR_LOSS)
                .toArray();
    }

    double age(int test) {
        return ages[test];
    }

    double loss(int test) {
        return losses[test];
    }

    /**
     * When it first had this loss, by a power law through the tests on either side, which follows a knee as well as a
     * square root. Before its first clear loss the law takes the given exponent.
     */
    OptionalDouble ageAt(double loss, double exponent) {
        for (int at = 1; at < ages.length; at++) {
            if (losses[at] >= loss && ages[at] > 0) {
                boolean bracketed = ages[at - 1] > 0 && losses[at - 1] >= CLEAR_LOSS;
                double power = bracketed
                        ? Math.log(ages[at] / ages[at - 1]) / Math.log(losses[at] / losses[at - 1])
                        : 1 / exponent;
                return OptionalDouble.of(Math.max(ages[at - 1], ages[at] * Math.pow(loss / losses[at], power)));
            }
        }
        return OptionalDouble.empty();
    }
}
