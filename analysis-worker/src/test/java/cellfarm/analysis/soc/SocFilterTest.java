package cellfarm.analysis.soc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.analysis.capacity.Measured;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** From a made cell's tests to a model, and from the model to its state of charge and of function. */
class SocFilterTest {
    /** A resistor and two RC pairs whose time constants are not the model's. */
    private static final class Cell {
        private final CellType type;
        private final double ohm;
        private final Random noise = new Random(1);
        double soc;
        double offsetA;
        private double fastV;
        private double slowV;
        private double timeS;
        private double countedAh;

        Cell(String name, double soc) {
            type = CellTypes.builtIn(name).orElseThrow();
            ohm = 0.04 / type.capacityAh();
            this.soc = soc;
        }

        void hold(double cRate, double durationS, double periodS, Consumer<Observation> log) {
            double currentA = cRate * type.capacityAh();
            for (long row = 0; row < Math.round(durationS / periodS); row++) {
                timeS += periodS;
                soc += cRate * periodS / 3600;
                countedAh += (currentA + offsetA) * periodS / 3600;
                fastV += (currentA * ohm / 2 - fastV) * -Math.expm1(-periodS / 3);
                slowV += (currentA * ohm / 2 - slowV) * -Math.expm1(-periodS / 50);
                double voltageV = type.ocv().voltageAtV(soc) + currentA * ohm + fastV + slowV;
                log.accept(new Observation(
                        timeS, voltageV + 2e-4 * noise.nextGaussian(), currentA + offsetA, 25, countedAh));
            }
        }
    }

    private static final CellModelling.Built NMC = model("nmc-20ah");
    private static final CellModelling.Built LFP = model("lfp-2.3ah");

    private static CellTest slowTest(String name) {
        CellTest test = new CellTest("ocv");
        Cell cell = new Cell(name, 1);
        cell.hold(0, 120, 120, test::add);
        cell.hold(-0.05, 72_000, 120, test::add);
        cell.hold(0.05, 72_000, 120, test::add);
        return test;
    }

    private static CellModelling.Built model(String name) {
        CellTest pulses = new CellTest("pulses");
        Cell cell = new Cell(name, 1);
        for (int tenth = 0; tenth < 9; tenth++) {
            cell.hold(0, 1800, 60, pulses::add);
            cell.hold(-2, 10, 0.2, pulses::add);
            cell.hold(0, 300, 1, pulses::add);
            cell.hold(-1, 340, 10, pulses::add);
        }
        return CellModelling.build(slowTest(name), pulses);
    }

    private static void drive(Cell cell, Random random, int loads, Consumer<Observation> log) {
        IntStream.range(0, loads).forEach(load -> cell.hold(2.4 * random.nextDouble() - 1.8, 20, 1, log));
    }

    @Test
    void theModelHasTheCellsCapacityCurveAndResistance() {
        Cell cell = new Cell("nmc-20ah", 0.5);
        assertThat(NMC.model().capacityAh()).isCloseTo(20, withinPercentage(0.1));
        assertThat(NMC.model().restedVoltageV(0.5))
                .isCloseTo(
                        cell.type.ocv().voltageAtV(0.5),
                        within(NMC.model().ocvSigmaV().at(0.5)));
        assertThat(NMC.model().resistanceOhm(0.5, 10))
                .isCloseTo(cell.ohm * (2 - Math.exp(-10 / 3.0) / 2 - Math.exp(-0.2) / 2), withinPercentage(3));
        assertThat(NMC.warnings()).isEmpty();
        assertThat(LFP.warnings()).singleElement().asString().contains("flat");
    }

    @Test
    void aTestWithoutPulsesGetsAMessage() {
        CellTest rest = new CellTest("rest.csv");
        new Cell("nmc-20ah", 0.5).hold(0, 600, 10, rest::add);
        assertThatThrownBy(() -> CellModelling.build(slowTest("nmc-20ah"), rest))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("rest.csv", "no pulse");
    }

    @Property(seed = "1", tries = 12)
    void anyWrongStartAndOffsetAreOvercome(@ForAll long seed) {
        Random random = new Random(seed);
        Cell cell = new Cell("nmc-20ah", 0.5 + 0.45 * random.nextDouble());
        cell.offsetA = 0.2 * random.nextGaussian();
        SocFilter filter = new SocFilter(NMC.model(), new Measured(random.nextDouble(), 0.3));
        cell.hold(0, 30, 1, filter::add);
        drive(cell, random, 80, filter::add);

        assertThat(filter.soc().value())
                .isCloseTo(cell.soc, within(Math.min(0.03, 2 * filter.soc().sigma())));
        assertThat(filter.soc().sigma()).isLessThan(0.04);
    }

    @Property(seed = "2", tries = 6)
    void onAFlatCurveItStaysUnsureUntilTheCellIsNearlyEmpty(@ForAll long seed) {
        Random random = new Random(seed);
        Cell cell = new Cell("lfp-2.3ah", 0.5 + 0.1 * random.nextDouble());
        SocFilter filter = new SocFilter(LFP.model(), new Measured(cell.soc - 0.15, 0.3));
        cell.hold(0, 1200, 5, filter::add);
        drive(cell, random, 15, filter::add);
        assertThat(filter.soc().sigma()).isGreaterThan(0.04);
        assertThat(filter.soc().value())
                .isCloseTo(cell.soc, within(2 * filter.soc().sigma()));

        cell.hold(-0.5, (cell.soc - 0.04) * 7200, 5, filter::add);
        cell.hold(0, 600, 5, filter::add);
        assertThat(filter.soc().sigma()).isLessThan(0.02);
        assertThat(filter.soc().value()).isCloseTo(cell.soc, within(0.015));
    }

    @Property(seed = "3", tries = 6)
    void aFilterThatIsSavedAndRestoredCarriesOnExactly(@ForAll long seed) {
        Random random = new Random(seed);
        SocFilter whole = new SocFilter(NMC.model());
        SocFilter[] broken = {new SocFilter(NMC.model())};
        drive(new Cell("nmc-20ah", 0.8), random, 6, sample -> {
            whole.add(sample);
            broken[0].add(sample);
            broken[0] = random.nextInt(30) == 0 ? SocFilter.restore(NMC.model(), broken[0].save()) : broken[0];
        });
        assertThat(broken[0].soc()).isEqualTo(whole.soc());
    }

    @Property(seed = "4", tries = 20)
    void wildSamplesLeaveTheEstimateInRange(@ForAll long seed) {
        Random random = new Random(seed);
        SocFilter filter = new SocFilter(NMC.model());
        double timeS = 0;
        for (int row = 0; row < 40; row++) {
            timeS += random.nextBoolean() ? 0 : Math.pow(10, 8 * random.nextDouble() - 2);
            filter.add(new Observation(
                    timeS,
                    8 * random.nextDouble(),
                    200 * random.nextGaussian(),
                    60 * random.nextGaussian(),
                    20 * random.nextGaussian()));
            assertThat(filter.soc().value()).isBetween(0.0, 1.0);
            assertThat(filter.soc().sigma()).isFinite();
        }
    }

    @Test
    void theMostCurrentOfADutyTakesTheCellToItsLimit() {
        Duty.Condition half = new Duty.Condition(0.5, 25, new Measured(1, 0.1));
        Duty.Outcome outcome = new Duty(-20, false, 10, 3.0).judge(NMC.model(), half);
        List<Observation> samples = new ArrayList<>();
        new Cell("nmc-20ah", 0.5).hold(-outcome.most() / 20, 10, 0.1, samples::add);

        assertThat(samples.get(99).voltageV()).isCloseTo(3.0, within(0.02));
        assertThat(outcome.verdict()).isEqualTo(Duty.Verdict.MET);
        assertThat(new Duty(-outcome.most(), false, 10, 3.0)
                        .judge(NMC.model(), half)
                        .verdict())
                .isEqualTo(Duty.Verdict.UNSURE);
        assertThat(new Duty(-outcome.most(), false, 10, 3.0)
                        .judge(NMC.model(), new Duty.Condition(0.5, -20, new Measured(1, 0.1)))
                        .verdict())
                .isEqualTo(Duty.Verdict.NOT_MET);
    }
}
