package cellfarm.orchestrator.lot.grading;

import cellfarm.core.cell.CellTypes;
import cellfarm.orchestrator.lot.specification.Specification;
import cellfarm.orchestrator.lot.specification.SpecificationReader;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import cellfarm.schema.lot.StoredLot;
import cellfarm.schema.lot.TestResult;
import cellfarm.schema.lot.TestResult.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A lot's tests, written down with no farm. */
final class Logbook {
    static final double USUAL_V = 3.64;
    static final double USUAL_OHM = 1.5e-3;

    final Specification specification;
    final List<LotTest> tests = new ArrayList<>();
    private final List<StoredLot.Member> members;
    private Instant now = Instant.EPOCH;
    private int seatings;

    Logbook(int cells, String sections) {
        specification = SpecificationReader.read(
                "spec",
                "name: x\ncell_type: nmc-20ah\nvoltage: {min: 3.5 V, max: 3.7 V}\n" + sections,
                CellTypes::builtIn);
        members = IntStream.rangeClosed(1, cells)
                .mapToObj(at -> new StoredLot.Member(at, "s" + at, "s" + at))
                .toList();
    }

    Assessment assess() {
        return Assessment.of(specification, members, tests);
    }

    GradedCell cell(int position) {
        return assess().cells().get(position - 1);
    }

    void pass(Duration time) {
        now = now.plus(time);
    }

    /** Cells from that position on, within 2 % of the usual resistance and spread over four channels. */
    void screenUsual(int from) {
        IntStream.rangeClosed(from, members.size())
                .forEach(at -> seat(at, "ch" + at % 4, USUAL_V, USUAL_OHM * (1 + 0.01 * (at % 5 - 2))));
    }

    /** Runs each stage that the gates allow, and returns those. */
    List<Stage> seat(int position, String channel, double voltageV, double resistanceOhm) {
        seatings++;
        List<Stage> stages = new ArrayList<>();
        for (Stage stage = Stage.VOLTAGE; stage != null; stage = cell(position).follows()) {
            stages.add(stage);
            add(
                    position,
                    channel,
                    stage,
                    Outcome.MEASURED,
                    0,
                    switch (stage) {
                        case VOLTAGE -> Map.of(Measure.VOLTAGE_V, voltageV);
                        case PROBE -> Map.of(Measure.AC_RESISTANCE_OHM, resistanceOhm);
                        case SCREEN ->
                            Map.of(
                                    Measure.AC_RESISTANCE_OHM,
                                    resistanceOhm,
                                    Measure.DC_RESISTANCE_OHM,
                                    resistanceOhm + 3e-3);
                        case CAPACITY -> Map.of(Measure.CAPACITY_AH, 20.0);
                    });
        }
        return stages;
    }

    void add(int position, String channel, Stage stage, Outcome outcome, double netAh, Map<Measure, Double> values) {
        Map<Measure, TestResult.Value> found = new EnumMap<>(Measure.class);
        values.forEach((measure, value) -> found.put(measure, new TestResult.Value(value, 0.0005 * value)));
        tests.add(new LotTest(
                tests.size() + 1,
                position,
                seatings,
                stage,
                channel,
                new TestResult(
                        outcome,
                        outcome == Outcome.MEASURED ? "" : "it went wrong",
                        now,
                        1,
                        netAh,
                        USUAL_V,
                        found,
                        List.of()),
                null));
    }
}
