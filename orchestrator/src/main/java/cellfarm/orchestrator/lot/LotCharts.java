package cellfarm.orchestrator.lot;

import static java.util.Objects.requireNonNull;

import cellfarm.orchestrator.lot.grading.Statistic;
import cellfarm.orchestrator.lot.specification.Criterion;
import cellfarm.orchestrator.report.Chart;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The plots of a lot's report. */
final class LotCharts {
    private static final int MOST_SPECTRA = 60;

    private LotCharts() {}

    static List<Chart> of(Lot lot) {
        List<Chart> charts = new ArrayList<>();
        lot.assessment.statistics().forEach(statistic -> charts.add(histogram(lot, statistic)));
        if (lot.specification.asks(Measure.SPECTRUM_SHAPE)) {
            charts.add(spectra(lot));
        }
        if (lot.specification.steps().containsKey(Stage.SCREEN)) {
            charts.add(byChannel(lot));
        }
        return charts;
    }

    /** A cell of another type would squeeze all the others into one bar, so it is only counted. */
    private static Chart histogram(Lot lot, Statistic statistic) {
        Measure measure = statistic.measure();
        double reach = 4
                * Stream.of(statistic.lowerLimit(), statistic.upperLimit())
                        .filter(Objects::nonNull)
                        .mapToDouble(limit -> Math.abs(limit - statistic.median()))
                        .max()
                        .orElse(Double.POSITIVE_INFINITY);
        List<Double> shown = lot.cells().stream()
                .flatMap(cell -> cell.value(measure).stream())
                .filter(value -> Math.abs(value - statistic.median()) <= reach)
                .map(value -> value * measure.scale)
                .toList();
        int beyond = statistic.count() - shown.size();
        Chart chart = Chart.histogram(
                measure.heading().replaceFirst(" / .*", "") + (beyond > 0 ? " (" + beyond + " off the scale)" : ""),
                measure.heading(),
                shown);
        Optional.ofNullable(statistic.lowerLimit()).ifPresent(limit -> chart.ruleAtX("min", limit * measure.scale));
        Optional.ofNullable(statistic.upperLimit()).ifPresent(limit -> chart.ruleAtX("max", limit * measure.scale));
        return chart;
    }

    private static Chart spectra(Lot lot) {
        Map<Long, LotTest> tests = lot.stored.tests().stream().collect(Collectors.toMap(LotTest::run, test -> test));
        Chart chart = new Chart("Spectra, less the real part at 1 kHz", "Real / mΩ", "−Imaginary / mΩ").withEqualAxes();
        Criterion shape = lot.specification.criterion(Measure.SPECTRUM_SHAPE);
        for (boolean odd : List.of(false, true)) {
            lot.cells().stream()
                    .flatMap(cell -> Stream.ofNullable(cell.measurements().get(Measure.SPECTRUM_SHAPE)))
                    .filter(score ->
                            shape.brokenBy(score.value(), Optional.empty()).isPresent() == odd)
                    .limit(MOST_SPECTRA)
                    .map(score -> requireNonNull(tests.get(score.runs().get(0))))
                    .forEach(test -> chart.line(
                            odd ? "outliers" : "usual (up to " + MOST_SPECTRA + ")",
                            test.found().points().stream()
                                    .map(point -> new Chart.Point(
                                            1e3
                                                    * (point.realOhm()
                                                            - test.value(Measure.AC_RESISTANCE_OHM)
                                                                    .value()),
                                            -1e3 * point.imagOhm()))
                                    .toList()));
        }
        return chart;
    }

    private static Chart byChannel(Lot lot) {
        List<LotTest> screens = lot.stored.tests().stream()
                .filter(test -> test.measured(Stage.SCREEN))
                .toList();
        List<String> channels = screens.stream()
                .map(LotTest::channel)
                .distinct()
                .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
                .toList();
        Chart chart = new Chart(
                "Every screen by channel, contacts included",
                channels.isEmpty()
                        ? "Channel"
                        : "Channel, from 1 = " + channels.get(0) + " to " + channels.size() + " = "
                                + channels.get(channels.size() - 1),
                Measure.AC_RESISTANCE_OHM.heading());
        for (boolean setAside : List.of(false, true)) {
            List<Chart.Point> points = screens.stream()
                    .filter(test -> (test.setAsideFor() != null) == setAside)
                    .map(test -> new Chart.Point(
                            channels.indexOf(test.channel()) + 1,
                            1e3 * test.value(Measure.AC_RESISTANCE_OHM).value()))
                    .toList();
            if (!points.isEmpty()) {
                chart.dots(setAside ? "set aside" : "kept", points);
            }
        }
        return chart;
    }
}
