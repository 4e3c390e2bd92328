package cellfarm.orchestrator.lot.grading;

import static cellfarm.orchestrator.lot.grading.Logbook.USUAL_OHM;
import static cellfarm.orchestrator.lot.grading.Logbook.USUAL_V;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import cellfarm.schema.lot.TestResult.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AssessmentTest {
    private static final String RESISTANCE =
            "ac_resistance: {max: [2.2 mOhm, median + 20 %], marginal: {max: median + 8 %}}\n";
    private static final String SHELF = "self_discharge: {after: 5 days, max: 1 mV/day}\n";
    private static final String CAPACITY = "capacity: {min: 19 Ah}\n";

    @Test
    void aCellOfAnotherTypeGetsNoCurrentThatCouldHarmIt() {
        Logbook lot = new Logbook(2, RESISTANCE + CAPACITY);

        assertThat(lot.seat(1, "a", 3.29, USUAL_OHM)).containsExactly(Stage.VOLTAGE);
        assertThat(lot.cell(1).reasons()).containsExactly("voltage 3.2900 V is below 3.5000 V");
        assertThat(lot.seat(2, "a", USUAL_V, 0.12)).containsExactly(Stage.VOLTAGE, Stage.PROBE);
        assertThat(lot.cell(2).grade()).isEqualTo(Grade.INCOMPLETE);
        assertThat(lot.seat(2, "b", USUAL_V, 0.121)).containsExactly(Stage.VOLTAGE, Stage.PROBE);
        assertThat(lot.cell(2).grade()).isEqualTo(Grade.REJECT);
    }

    @Test
    void theCellIsCheckedAgainBeforeItsCapacityDaysLater() {
        Logbook lot = new Logbook(1, "ac_resistance: {max: 2.2 mOhm}\nself_discharge: {after: 5 days}\n" + CAPACITY);
        lot.seat(1, "a", USUAL_V, USUAL_OHM);
        lot.pass(Duration.ofDays(5));

        assertThat(lot.seat(1, "a", 3.29, USUAL_OHM)).containsExactly(Stage.VOLTAGE);
        assertThat(lot.seat(1, "a", USUAL_V, 2 * USUAL_OHM)).containsExactly(Stage.VOLTAGE, Stage.PROBE);
        assertThat(lot.cell(1).need().trouble()).contains("right cell");
        assertThat(lot.seat(1, "a", USUAL_V, USUAL_OHM)).containsExactly(Stage.VOLTAGE, Stage.PROBE, Stage.CAPACITY);
    }

    @Test
    void aDeadCellIsRejectedOnlyWhenReseatingDoesNotHelp() {
        Logbook lot = new Logbook(1, "");
        for (int seating = 0; seating < 3; seating++) {
            assertThat(lot.cell(1).grade()).isEqualTo(Grade.INCOMPLETE);
            lot.add(1, "a", Stage.VOLTAGE, Outcome.REFUSED, 0, Map.of(Measure.VOLTAGE_V, 0.4));
            assertThat(lot.cell(1).follows()).isNull();
        }
        assertThat(lot.cell(1).reasons().get(0))
                .isEqualTo("dead or of another type: it read 0.4000 V and was given no current");
    }

    @Test
    void aBadContactAsksForAReseatAndAHighResistanceMustRepeat() {
        Logbook lot = new Logbook(12, RESISTANCE);
        lot.screenUsual(5);
        IntStream.rangeClosed(1, 3).forEach(at -> lot.seat(at, "a", USUAL_V, 2e-3));
        assertThat(lot.cell(1).grade()).isEqualTo(Grade.INCOMPLETE);
        assertThat(lot.cell(1).need().trouble()).contains("bad contact", "reseat");

        lot.seat(1, "a", USUAL_V, USUAL_OHM);
        lot.seat(2, "b", USUAL_V, 2.02e-3);
        lot.seat(3, "a", USUAL_V, 2e-3);
        lot.seat(4, "a", USUAL_V, 1.7e-3);
        lot.seat(4, "b", USUAL_V, 1.7e-3);

        assertThat(lot.assess().cells().subList(0, 4))
                .extracting(GradedCell::grade)
                .containsExactly(Grade.PASS, Grade.REJECT, Grade.INCOMPLETE, Grade.MARGINAL);
        assertThat(lot.cell(2).reasons().get(0)).startsWith("1 kHz resistance 2.000 mΩ is above median + 20 % (1.8");
    }

    @Test
    void aResistanceThatNeverRepeatsLeavesTheCellIncomplete() {
        Logbook lot = new Logbook(1, RESISTANCE);
        IntStream.range(0, Contacts.MOST_SEATINGS).forEach(at -> lot.seat(1, "a", USUAL_V, 3e-3 * (1 + at)));

        assertThat(lot.cell(1).grade()).isEqualTo(Grade.INCOMPLETE);
        assertThat(lot.cell(1).need().kind()).isEqualTo(Need.Kind.NOTHING);
    }

    @Test
    void selfDischargeGoesByTheRunsOwnTimesAndLeavesOutWhatTheTestsTook() {
        Logbook lot = new Logbook(2, "ac_resistance: {max: 2.2 mOhm}\n" + SHELF + CAPACITY);
        lot.seat(1, "a", USUAL_V, USUAL_OHM);
        lot.seat(2, "a", USUAL_V, USUAL_OHM);
        // 1 % of the capacity, which is 4.75 mV here.
        lot.add(1, "a", Stage.SCREEN, Outcome.FAILED, -0.2, Map.of());
        lot.pass(Duration.ofDays(4));
        lot.seat(1, "a", USUAL_V, USUAL_OHM);
        assertThat(lot.cell(1).need().dueAt()).isEqualTo(Instant.EPOCH.plus(Duration.ofDays(5)));
        assertThat(lot.cell(1).reasons()).contains("no self-discharge");

        lot.pass(Duration.ofDays(4));
        lot.seat(1, "a", USUAL_V - 0.00475 - 0.004, USUAL_OHM);
        assertThat(lot.seat(2, "b", USUAL_V - 0.016, USUAL_OHM))
                .as("a shorted cell is not charged")
                .containsExactly(Stage.VOLTAGE);

        assertThat(lot.cell(1).value(Measure.SELF_DISCHARGE_V_PER_DAY).orElseThrow())
                .isCloseTo(0.5e-3, within(1e-8));
        assertThat(lot.cell(1).grade()).isEqualTo(Grade.PASS);
        assertThat(lot.cell(2).reasons()).containsExactly("self-discharge 2.000 mV/day is above 1.000 mV/day");
        assertThat(requireNonNull(lot.cell(2).measurements().get(Measure.SELF_DISCHARGE_V_PER_DAY))
                        .sigma())
                .as("with both channels' errors")
                .isCloseTo(Math.sqrt(2) * 0.0005 * USUAL_V / 8, within(1e-6));
    }

    @Test
    void aLimitThatCannotBeJudgedDoesNotPassEither() {
        Logbook lot = new Logbook(5, RESISTANCE);
        lot.screenUsual(2);
        assertThat(lot.assess().grades()).containsEntry(Grade.INCOMPLETE, 5);
        lot.seat(1, "a", USUAL_V, USUAL_OHM);
        assertThat(lot.assess().grades()).containsEntry(Grade.PASS, 5);
    }

    @Test
    void aCellThatTrippedGetsNoMoreCurrentUnasked() {
        Logbook lot = new Logbook(1, CAPACITY);
        lot.add(1, "a", Stage.VOLTAGE, Outcome.MEASURED, 0, Map.of(Measure.VOLTAGE_V, USUAL_V));
        lot.add(1, "a", Stage.SCREEN, Outcome.TRIPPED, 0, Map.of());

        assertThat(lot.seat(1, "a", USUAL_V, USUAL_OHM)).containsExactly(Stage.VOLTAGE);
        assertThat(lot.cell(1).reasons()).contains("it went wrong");
    }

    @Property(tries = 60, seed = "3")
    void whateverGoesWrongOnlyAFullyMeasuredCellIsAccepted(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Logbook lot = new Logbook(1, "dc_resistance: {max: 6 mOhm}\n" + SHELF + CAPACITY);
        for (int event = 0; event < 6; event++) {
            lot.pass(Duration.ofDays(random.nextInt(4)));
            if (random.nextInt(3) == 0) {
                lot.add(
                        1,
                        "a",
                        Stage.values()[random.nextInt(4)],
                        random.nextBoolean() ? Outcome.FAILED : Outcome.TRIPPED,
                        0,
                        Map.of());
            } else {
                double resistanceOhm = random.nextInt(4) == 0 ? 0.1 : USUAL_OHM;
                List<Stage> stages = lot.seat(1, "a", USUAL_V, resistanceOhm);
                assertThat(resistanceOhm == USUAL_OHM || stages.size() <= 2).isTrue();
            }
            assertThat(lot.cell(1).grade() != Grade.PASS
                            || lot.cell(1).measurements().size() == 4)
                    .isTrue();
        }
    }

    @Test
    void aChannelThatReadsHighIsFoundButNotOneThatIsKeptForReseats() {
        Logbook lot = new Logbook(40, RESISTANCE);
        lot.screenUsual(13);
        for (int at = 1; at <= 6; at++) {
            lot.seat(at, "ch" + at % 4, USUAL_V, 2e-3);
            lot.seat(at, "spare", USUAL_V, 2e-3);
        }
        IntStream.rangeClosed(7, 10).forEach(at -> lot.seat(at, "dirty", USUAL_V, 1.15 * USUAL_OHM));
        assertThat(lot.assess().biases()).isEmpty();

        lot.seat(11, "dirty", USUAL_V, 1.15 * USUAL_OHM);
        assertThat(lot.assess().biases()).singleElement().satisfies(bias -> {
            assertThat(bias.channel()).isEqualTo("dirty");
            assertThat(bias.excessOhm()).isCloseTo(0.15 * USUAL_OHM, within(0.02e-3));
        });
    }

    @Test
    void statisticsFollowTheirDefinitionsAndShowAShiftFromAnEarlierLot() {
        Function<Double, List<Statistic>> lotAbout = middleV -> {
            Logbook lot = new Logbook(5, "");
            IntStream.rangeClosed(1, 5).forEach(at -> lot.seat(at, "a", middleV + 0.01 * (at - 3), USUAL_OHM));
            return lot.assess().statistics();
        };
        Statistic voltage = lotAbout.apply(3.64).get(0);

        assertThat(voltage.standardDeviation()).isCloseTo(0.0158114, within(1e-7));
        assertThat(voltage.cpk()).isCloseTo(0.06 / (3 * 0.0158114), within(1e-5));
        assertThat(voltage.robustSigma()).isCloseTo(1.4826 * 0.01 * 5 / 4.2, within(1e-9));
        assertThat(Comparison.of(List.of(voltage), "near", lotAbout.apply(3.63)))
                .extracting(Comparison::shifted)
                .containsExactly(false);
        assertThat(Comparison.of(List.of(voltage), "far", lotAbout.apply(3.55)))
                .extracting(Comparison::shifted)
                .containsExactly(true);
    }
}
