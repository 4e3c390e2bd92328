package cellfarm.orchestrator.lot.grading;

import cellfarm.orchestrator.lot.specification.Criterion;
import cellfarm.orchestrator.lot.specification.Spread;
import cellfarm.schema.lot.Measure;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * One measure over every cell that has it, rejects too.
 *
 * @param lowerLimit the tightest, absolute or relative; likewise the next three
 * @param cpk against the absolute limits
 * @param robustCpk from the median and the robust sigma, and so of the lot without its outliers
 */
public record Statistic(
        Measure measure,
        String method,
        int count,
        double mean,
        @Nullable Double standardDeviation,
        double median,
        @Nullable Double robustSigma,
        double min,
        double max,
        @Nullable Double lowerLimit,
        @Nullable Double upperLimit,
        @Nullable Double lowerMarginal,
        @Nullable Double upperMarginal,
        @Nullable Double cpk,
        @Nullable Double cpkSigma,
        @Nullable Double robustCpk) {
    static Optional<Statistic> of(Criterion criterion, List<GradedCell> cells, Optional<Spread> lot) {
        double[] values = cells.stream()
                .flatMap(cell -> cell.value(criterion.measure()).stream())
                .mapToDouble(value -> value)
                .toArray();
        if (values.length == 0) {
            return Optional.empty();
        }
        SummaryStatistics all = new SummaryStatistics();
        DoubleStream.of(values).forEach(all::addValue);
        Optional<Double> cpk = values.length < Spread.FEWEST
                ? Optional.empty()
                : cpk(criterion, all.getMean(), all.getStandardDeviation());
        return Optional.of(new Statistic(
                criterion.measure(),
                criterion.method(),
                values.length,
                all.getMean(),
                values.length > 1 ? all.getStandardDeviation() : null,
                lot.map(Spread::median).orElseGet(() -> Spread.medianOf(values)),
                lot.map(Spread::sigma).orElse(null),
                all.getMin(),
                all.getMax(),
                criterion.limit(false, false, lot).orElse(null),
                criterion.limit(true, false, lot).orElse(null),
                criterion.limit(false, true, lot).orElse(null),
                criterion.limit(true, true, lot).orElse(null),
                cpk.orElse(null),
                // Bissell's approximation (1990).
                cpk.map(index -> Math.sqrt(1.0 / (9 * values.length) + index * index / (2 * (values.length - 1))))
                        .orElse(null),
                lot.flatMap(spread -> cpk(criterion, spread.median(), spread.sigma()))
                        .orElse(null)));
    }

    /** A shape's score is a distance, for which the index means nothing. */
    private static Optional<Double> cpk(Criterion criterion, double centre, double sigma) {
        return Stream.concat(
                        criterion.absolute(true).map(max -> max - centre).stream(),
                        criterion.absolute(false).map(min -> centre - min).stream())
                .filter(room -> sigma > 0 && criterion.measure() != Measure.SPECTRUM_SHAPE)
                .min(Comparator.naturalOrder())
                .map(room -> room / (3 * sigma));
    }
}
