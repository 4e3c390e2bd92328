package cellfarm.orchestrator.lot.grading;

import cellfarm.orchestrator.lot.specification.Specification;
import cellfarm.orchestrator.lot.specification.Spread;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import cellfarm.schema.lot.StoredLot;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All that follows from a lot's tests. A finished lot keeps its own, as JSON.
 *
 * @param biases channels that read high and have yet to be flagged
 */
public record Assessment(
        int methodVersion,
        Map<Grade, Integer> grades,
        List<GradedCell> cells,
        List<Statistic> statistics,
        List<ChannelBias> biases) {
    private static final int METHOD_VERSION = 1;

    /** Tests are oldest first. */
    public static Assessment of(Specification specification, List<StoredLot.Member> members, List<LotTest> tests) {
        Map<Integer, List<LotTest>> byPosition = tests.stream().collect(Collectors.groupingBy(LotTest::position));
        List<Evidence> evidence = members.stream()
                .map(member -> new Evidence(specification, byPosition.getOrDefault(member.position(), List.of())))
                .toList();
        List<Map<Measure, Figure>> figures =
                evidence.stream().map(Evidence::figures).toList();
        if (specification.asks(Measure.SPECTRUM_SHAPE)) {
            addShapes(evidence, figures);
        }
        Map<Measure, Spread> spreads = spreads(figures);
        Function<Measure, Optional<Spread>> lot = measure -> Optional.ofNullable(spreads.get(measure));
        List<GradedCell> cells = IntStream.range(0, members.size())
                .mapToObj(at ->
                        new CellGrader(specification, lot, evidence.get(at), figures.get(at)).grade(members.get(at)))
                .toList();
        Map<Grade, Integer> grades = new EnumMap<>(Grade.class);
        for (Grade grade : Grade.values()) {
            grades.put(grade, (int)
                    cells.stream().filter(cell -> cell.grade() == grade).count());
        }
        List<Statistic> statistics = specification.criteria().values().stream()
                .flatMap(criterion -> Statistic.of(criterion, cells, lot.apply(criterion.measure())).stream())
                .toList();
        return new Assessment(METHOD_VERSION, grades, cells, statistics, ChannelBias.among(evidence));
    }

    private static void addShapes(List<Evidence> cells, List<Map<Measure, Figure>> figures) {
        List<LotTest> screens = cells.stream()
                .flatMap(cell -> cell.lowestResistance().stream())
                .filter(test -> test.stage() == Stage.SCREEN)
                .toList();
        List<Optional<Double>> scores = ShapeOutliers.scores(
                screens.stream().map(test -> test.found().points()).toList());
        for (int at = 0; at < screens.size(); at++) {
            LotTest screen = screens.get(at);
            scores.get(at)
                    .ifPresent(score -> figures.get(screen.position() - 1)
                            .put(Measure.SPECTRUM_SHAPE, new Figure(score, 0, List.of(screen.run()))));
        }
    }

    /** A lot is never taken to scatter less than its measurements do. */
    private static Map<Measure, Spread> spreads(List<Map<Measure, Figure>> figures) {
        Map<Measure, Spread> spreads = new EnumMap<>(Measure.class);
        for (Measure measure : Measure.values()) {
            List<Figure> found = figures.stream()
                    .flatMap(cell -> Stream.ofNullable(cell.get(measure)))
                    .toList();
            Spread.of(
                            found.stream().mapToDouble(Figure::value).toArray(),
                            Spread.medianOf(
                                    found.stream().mapToDouble(Figure::sigma).toArray()))
                    .ifPresent(spread -> spreads.put(measure, spread));
        }
        return spreads;
    }
}
