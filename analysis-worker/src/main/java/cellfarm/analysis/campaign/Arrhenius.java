package cellfarm.analysis.campaign;

import static java.util.Objects.requireNonNull;

import cellfarm.core.campaign.Campaign;
import cellfarm.core.campaign.CampaignResults.Acceleration;
import cellfarm.core.campaign.CampaignResults.Fit;
import cellfarm.core.campaign.CampaignResults.Interval;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/** Fits ln(life) = a + Eₐ/RT by least squares over cells, so that the intervals rest on the scatter between them. */
final class Arrhenius {
    private static final double GAS_KJ_PER_MOL_K = 0.008314462618;
    private static final double ZERO_C_IN_K = 273.15;

    /** Temperatures nearer than this are one, as far as a chamber can be trusted. */
    private static final double LEAST_SPAN_K = 3;

    record Point(int condition, double temperatureC, Lives.Life life) {}

    /** The line, with x counted from the use temperature. */
    private record Line(
            double intercept, double slope, double interceptSigma, double slopeSigma, double scatter, int freedom) {}

    private final List<Point> points;
    private final Campaign.Use use;

    Arrhenius(List<Point> points, Campaign.Use use) {
        this.points = points;
        this.use = use;
    }

    /** Empty with too few cells, or with one temperature and no assumed doubling. */
    Optional<Fit> fit(String family, String ageUnit) {
        Map<Integer, Double> temperaturesC = points.stream()
                .collect(Collectors.groupingBy(
                        Point::condition, TreeMap::new, Collectors.averagingDouble(Point::temperatureC)));
        DoubleSummaryStatistics span =
                temperaturesC.values().stream().mapToDouble(Double::doubleValue).summaryStatistics();
        boolean assumed = span.getMax() - span.getMin() < LEAST_SPAN_K;
        Double doublingK = use.doublingK();
        if (assumed ? doublingK == null || points.size() < 2 : points.size() < 3) {
            return Optional.empty();
        }
        Function<Double, Line> fitting =
                doubts -> assumed ? through(span.getAverage(), requireNonNull(doublingK), doubts) : best(doubts);
        Line line = fitting.apply(0.0);
        // Extrapolated lives err together, which no scatter shows: move them all by their doubt, and see what follows.
        Line moved = fitting.apply(1.0);
        double t = new TDistribution(line.freedom()).inverseCumulativeProbability(0.95);
        double z = 1.645;
        double slopeReach = Math.hypot(t * line.slopeSigma(), z * (moved.slope() - line.slope()));
        double lifeReach = Math.hypot(t * line.interceptSigma(), z * (moved.intercept() - line.intercept()));
        return Optional.of(new Fit(
                family,
                ageUnit,
                points.size(),
                (int) points.stream().filter(point -> !point.life().reached()).count(),
                assumed,
                new Interval(line.slope(), line.slope() - slopeReach, line.slope() + slopeReach),
                temperaturesC.entrySet().stream()
                        .map(at -> new Acceleration(
                                at.getKey(),
                                at.getValue(),
                                about(-line.slope() * x(at.getValue()), Math.abs(slopeReach * x(at.getValue())))))
                        .toList(),
                about(line.intercept(), lifeReach),
                about(line.intercept(), Math.hypot(lifeReach, t * line.scatter())),
                assumed ? null : lackOfFit(line)));
    }

    private Line best(double doubts) {
        SimpleRegression line = new SimpleRegression();
        points.forEach(point -> line.addData(x(point.temperatureC()), y(point, doubts)));
        return new Line(
                line.getIntercept(),
                line.getSlope(),
                line.getInterceptStdErr(),
                line.getSlopeStdErr(),
                Math.sqrt(line.getMeanSquareError()),
                points.size() - 2);
    }

    /** With the slope at which the rate doubles as assumed between this temperature and that of use. */
    private Line through(double temperatureC, double doublingK, double doubts) {
        double slope = Math.log(2)
                / doublingK
                * GAS_KJ_PER_MOL_K
                * (temperatureC + ZERO_C_IN_K)
                * (use.temperatureC() + ZERO_C_IN_K);
        SummaryStatistics atUse = new SummaryStatistics();
        points.forEach(point -> atUse.addValue(y(point, doubts) - slope * x(point.temperatureC())));
        double scatter = atUse.getStandardDeviation();
        return new Line(atUse.getMean(), slope, scatter / Math.sqrt(points.size()), 0, scatter, points.size() - 1);
    }

    /** The F test of each temperature's mean residual against the scatter among replicates. */
    private @Nullable Double lackOfFit(Line line) {
        Map<Integer, SummaryStatistics> residuals = new HashMap<>();
        points.forEach(point -> residuals
                .computeIfAbsent(point.condition(), unused -> new SummaryStatistics())
                .addValue(y(point, 0) - line.intercept() - line.slope() * x(point.temperatureC())));
        int between = residuals.size() - 2;
        int within = points.size() - residuals.size();
        double misfit = residuals.values().stream()
                .mapToDouble(one -> one.getN() * one.getMean() * one.getMean())
                .sum();
        double scatter = residuals.values().stream()
                .mapToDouble(SummaryStatistics::getSecondMoment)
                .sum();
        if (between < 1 || within < 1 || scatter <= 0) {
            return null;
        }
        return 1 - new FDistribution(between, within).cumulativeProbability(misfit / between / (scatter / within));
    }

    private double x(double temperatureC) {
        return (1 / (temperatureC + ZERO_C_IN_K) - 1 / (use.temperatureC() + ZERO_C_IN_K)) / GAS_KJ_PER_MOL_K;
    }

    private static double y(Point point, double doubts) {
        return Math.log(point.life().value()) + doubts * point.life().doubt();
    }

    /** Kept finite, for JSON. */
    private static Interval about(double logarithm, double reach) {
        DoubleUnaryOperator exp = power -> Math.exp(Math.min(power, 40));
        return new Interval(
                exp.applyAsDouble(logarithm),
                exp.applyAsDouble(logarithm - reach),
                exp.applyAsDouble(logarithm + reach));
    }
}
