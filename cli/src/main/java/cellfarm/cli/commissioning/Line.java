package cellfarm.cli.commissioning;

import cellfarm.core.sample.Certificate;
import java.util.List;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * The straight line that turns a unit's readings into the reference's, by least squares.
 *
 * @param worstResidual the furthest that a point lies from it
 */
record Line(double gain, double offset, double worstResidual) {
    /** A single point gives a gain alone. */
    static Line through(List<Certificate.Point> all, Certificate.Quantity quantity) {
        List<Certificate.Point> points =
                all.stream().filter(point -> point.quantity() == quantity).toList();
        SimpleRegression fit = new SimpleRegression();
        points.forEach(point -> fit.addData(point.reading(), point.reference()));
        if (points.size() == 1) {
            fit.addData(0, 0);
        }
        return new Line(
                fit.getSlope(),
                points.size() == 1 ? 0 : fit.getIntercept(),
                points.stream()
                        .mapToDouble(point -> Math.abs(fit.predict(point.reading()) - point.reference()))
                        .max()
                        .orElseThrow());
    }
}
