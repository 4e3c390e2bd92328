package cellfarm.cli.lot;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.cell.CellTypes;
import cellfarm.orchestrator.lot.grading.Assessment;
import cellfarm.orchestrator.lot.grading.Grade;
import cellfarm.orchestrator.lot.grading.GradedCell;
import cellfarm.orchestrator.lot.grading.Need;
import cellfarm.orchestrator.lot.specification.Specification;
import cellfarm.orchestrator.lot.specification.SpecificationReader;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import cellfarm.schema.lot.StoredLot;
import cellfarm.schema.lot.TestResult;
import cellfarm.schema.lot.TestResult.Outcome;
import cellfarm.simulator.cell.SimulatedCell;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Many seeds of the demo's lot, graded by the real rules from the cells' own voltages plus noise. {@link ScreeningTest} has the farm between. */
class PlantedLotTest {
    private static final int CELLS = 200;
    private static final int CHANNELS = 16;
    private static final Specification EXAMPLE =
            SpecificationReader.read("example", Specification.example(), CellTypes::builtIn);

    private final List<LotTest> tests = new ArrayList<>();
    private final SplittableRandom noise = new SplittableRandom(1);

    @Test
    void everyFaultyCellIsCaughtAndFewGoodOnesAreNot() {
        int turnedDown = 0;
        for (int seed = 1; seed <= 10; seed++) {
            List<PlantedLot.Planted> delivery = PlantedLot.of(CELLS, seed);
            Assessment lot = screen(delivery);
            Map<Boolean, List<GradedCell>> spoilt = lot.cells().stream()
                    .collect(Collectors.partitioningBy(
                            cell -> delivery.get(cell.position() - 1).fault().spoilsTheCell()));
            List<GradedCell> lost = requireNonNull(spoilt.get(false)).stream()
                    .filter(cell -> cell.grade().compareTo(Grade.MARGINAL) > 0)
                    .toList();

            assertThat(spoilt.get(true)).as("seed " + seed).hasSize(20).allMatch(cell -> cell.grade() == Grade.REJECT);
            assertThat(lost).as("seed " + seed).hasSizeLessThanOrEqualTo(180 * 2 / 100);
            assertThat(lot.biases()).as("seed " + seed).isEmpty();
            turnedDown += lost.size();
        }
        System.out.println("Good cells turned down: " + turnedDown + " of 1800");
    }

    @Test
    void aLotTenTimesAsLargeIsGradedAsWell() {
        List<PlantedLot.Planted> delivery = PlantedLot.of(10 * CELLS, 1);
        Map<Boolean, List<Grade>> spoilt = screen(delivery).cells().stream()
                .collect(Collectors.partitioningBy(
                        cell -> delivery.get(cell.position() - 1).fault().spoilsTheCell(),
                        Collectors.mapping(GradedCell::grade, Collectors.toList())));

        assertThat(spoilt.get(true)).hasSize(200).containsOnly(Grade.REJECT);
        assertThat(spoilt.get(false))
                .filteredOn(grade -> grade.compareTo(Grade.MARGINAL) > 0)
                .hasSizeLessThanOrEqualTo(1800 * 2 / 100);
    }

    /** In each round, every cell has the stage that follows, or else is seated anew if it needs anything. */
    private Assessment screen(List<PlantedLot.Planted> delivery) {
        tests.clear();
        List<StoredLot.Member> members = IntStream.range(0, delivery.size())
                .mapToObj(at -> new StoredLot.Member(at + 1, "s" + at, "s" + at))
                .toList();
        int[] seatings = new int[delivery.size()];
        while (true) {
            Assessment lot = Assessment.of(EXAMPLE, members, tests);
            List<GradedCell> wanting = lot.cells().stream()
                    .filter(cell -> cell.need().kind() != Need.Kind.NOTHING)
                    .toList();
            if (wanting.isEmpty()) {
                return lot;
            }
            for (GradedCell graded : wanting) {
                int at = graded.position() - 1;
                SimulatedCell cell = delivery.get(at).cell();
                if (graded.follows() == null) {
                    cell.setContactOhm(seatings[at]++ == 0 ? delivery.get(at).firstContactOhm() : 0);
                    cell.advanceAtCurrent(
                            0,
                            graded.need().dueAt() == null
                                    ? 60
                                    : EXAMPLE.shelfTime().toSeconds());
                }
                Stage stage = Objects.requireNonNullElse(graded.follows(), Stage.VOLTAGE);
                tests.add(new LotTest(
                        tests.size() + 1,
                        at + 1,
                        seatings[at],
                        stage,
                        "ch" + (at + seatings[at]) % CHANNELS,
                        measure(cell, stage),
                        null));
            }
        }
    }

    private TestResult measure(SimulatedCell cell, Stage stage) {
        Map<Measure, TestResult.Value> values = new EnumMap<>(Measure.class);
        List<TestResult.Point> points = List.of();
        switch (stage) {
            case VOLTAGE -> values.put(Measure.VOLTAGE_V, noisy(cell.voltageV(), 2e-5));
            case PROBE ->
                values.put(
                        Measure.AC_RESISTANCE_OHM,
                        noisy(cell.trueImpedanceOhm(1010).getReal(), 0.015));
            case CAPACITY -> values.put(Measure.CAPACITY_AH, noisy(cell.trueCapacityAh(), 0.002));
            case SCREEN -> {
                values.put(
                        Measure.AC_RESISTANCE_OHM,
                        noisy(cell.trueImpedanceOhm(1010).getReal(), 0.002));
                points = IntStream.range(0, 7)
                        .mapToObj(step -> Math.pow(10, step / 2.0))
                        .map(hz -> new TestResult.Point(
                                hz,
                                noise.nextGaussian(cell.trueImpedanceOhm(hz).getReal(), 2e-6),
                                noise.nextGaussian(cell.trueImpedanceOhm(hz).getImaginary(), 2e-6),
                                2e-6))
                        .toList();
                double restV = cell.voltageV();
                cell.advanceAtCurrent(-10, 10);
                values.put(Measure.DC_RESISTANCE_OHM, noisy((restV - cell.voltageV()) / 10, 0.002));
                cell.advanceAtCurrent(10, 10);
            }
        }
        Outcome outcome =
                cell.voltageV() < EXAMPLE.cellType().limits().minVoltageV() ? Outcome.REFUSED : Outcome.MEASURED;
        return new TestResult(
                outcome, "", Instant.ofEpochSecond((long) cell.timeS()), 1, 0, cell.voltageV(), values, points);
    }

    private TestResult.Value noisy(double value, double share) {
        return new TestResult.Value(value * noise.nextGaussian(1, share), value * share);
    }
}
