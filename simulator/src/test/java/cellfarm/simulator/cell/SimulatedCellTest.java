package cellfarm.simulator.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.cell.Chemistry;
import cellfarm.core.cell.OcvCurve;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatedCellTest {
    private static final CellType NMC = CellTypes.builtIn("nmc-20ah").orElseThrow();
    private static final CellType FLAT = new CellType(
            "flat",
            Chemistry.LITHIUM_ION,
            2.3,
            3.3,
            3.6,
            2.0,
            2.3,
            0.115,
            2.3,
            0.02,
            new OcvCurve(List.of(0.0, 0.05, 0.2, 0.6, 0.95, 1.0), List.of(2.1, 3.1, 3.25, 3.3, 3.34, 3.55)),
            NMC.limits());

    @ParameterizedTest
    @ValueSource(strings = {"3.66V-a", "3.66V-b", "3.80V-bis", "3.80V-eis", "4.12V-bis", "4.12V-eis"})
    void reproducesAMeasuredSpectrum(String name) throws IOException {
        double voltageV = Double.parseDouble(name.substring(0, 4));
        SimulatedCell cell = SimulatedCells.nominal(NMC, NMC.ocv().socAt(voltageV));
        SummaryStatistics errors = new SummaryStatistics();
        try (InputStream in = getClass().getResourceAsStream("nmc20ah-" + name + ".csv")) {
            new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .skip(1)
                    .forEach(line -> {
                        double[] row = Stream.of(line.split(","))
                                .mapToDouble(Double::parseDouble)
                                .toArray();
                        Complex measured = new Complex(row[1], row[2]);
                        errors.addValue(
                                cell.trueImpedanceOhm(row[0]).subtract(measured).abs() / measured.abs());
                    });
        }
        assertThat(cell.voltageV()).isCloseTo(voltageV, within(0.002));
        assertThat(errors.getN()).isEqualTo(14);
        assertThat(errors.getQuadraticMean()).isLessThan(0.05);
    }

    @ParameterizedTest
    @CsvSource({"nmc, 1, 25", "nmc, 2, 25", "nmc, 3, 5", "nmc, 4, 40", "flat, 5, 25"})
    void deliversItsTrueCapacity(String kind, long seed, double ambientC) {
        CellType type = kind.equals("nmc") ? NMC : FLAT;
        SimulatedCell cell = SimulatedCells.create(type, seed, 0.3);
        cell.setAmbientC(ambientC);
        double truthAh = cell.trueCapacityAh();
        cell.advanceAtCurrent(0, 7200);
        do {
            cell.advanceAtVoltage(type.chargeVoltageV(), type.chargeCurrentA(), 1);
        } while (cell.currentA() > type.chargeEndCurrentA());
        cell.advanceAtCurrent(0, 600);
        double fullAh = cell.netChargeAh();
        while (cell.voltageV() > type.cutoffVoltageV()) {
            cell.advanceAtCurrent(-type.dischargeCurrentA(), 1);
        }
        assertThat(fullAh - cell.netChargeAh()).isCloseTo(truthAh, withinPercentage(0.15));
        assertThat(cell.voltagesSeenV().max()).isCloseTo(type.chargeVoltageV(), within(1e-3));
        assertThat(cell.currentsSeenA()).isEqualTo(new Range(-type.dischargeCurrentA(), type.chargeCurrentA()));
    }

    @Property(seed = "2", tries = 40)
    void oneLongStepEqualsManyShortOnes(
            @ForAll @DoubleRange(min = -40, max = 20) double currentA,
            @ForAll @DoubleRange(min = 0.01, max = 900) double durationS) {
        SimulatedCell once = SimulatedCells.nominal(NMC, 0.6);
        SimulatedCell often = SimulatedCells.nominal(NMC, 0.6);
        once.advanceAtCurrent(currentA, durationS);
        for (int i = 0; i < 2000; i++) {
            often.advanceAtCurrent(currentA, durationS / 2000);
        }
        assertThat(once.voltageV()).isCloseTo(often.voltageV(), within(1e-3));
        assertThat(once.temperatureC()).isCloseTo(often.temperatureC(), within(0.05));
        assertThat(once.netChargeAh()).isCloseTo(currentA * durationS / 3600, within(1e-9));
    }

    @Test
    void aLongHoldEqualsManyShortOnes() {
        SimulatedCell once = SimulatedCells.nominal(NMC, 0.8);
        SimulatedCell often = SimulatedCells.nominal(NMC, 0.8);
        once.advanceAtVoltage(4.15, 10, 1800);
        for (int i = 0; i < 18_000; i++) {
            often.advanceAtVoltage(4.15, 10, 0.1);
        }
        assertThat(once.currentA()).isCloseTo(often.currentA(), withinPercentage(3));
        assertThat(once.netChargeAh()).isCloseTo(often.netChargeAh(), withinPercentage(0.1));
        once.advanceAtVoltage(3.8, 10, 30 * 86_400);
        assertThat(once.soc()).isCloseTo(NMC.ocv().socAt(3.8), within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"-5, 200", "10, 1300"})
    void settlesToAMillivoltInRoughlyTheMeasuredTime(double currentA, double measuredS) {
        SimulatedCell cell = SimulatedCells.nominal(NMC, currentA > 0 ? 0.1 : 0.9);
        cell.advanceAtCurrent(currentA, 0.5 * 72_000 / Math.abs(currentA));
        double restedV = SimulatedCells.nominal(NMC, cell.soc()).voltageV();
        double startS = cell.timeS();
        while (Math.abs(cell.voltageV() - restedV) > 1e-3) {
            cell.advanceAtCurrent(0, 5);
        }
        assertThat(cell.timeS() - startS).isCloseTo(measuredS, withinPercentage(40));
    }

    @Test
    void theRestedVoltageRisesThroughItsPointsAndPastBothLimits() {
        for (CellType type : List.of(NMC, FLAT)) {
            SmoothOcv ocv = new SmoothOcv(type.ocv());
            for (double soc = -0.1; soc < 1.1; soc += 1e-3) {
                assertThat(ocv.slopeV(soc))
                        .isPositive()
                        .isCloseTo((ocv.voltageV(soc + 1e-8) - ocv.voltageV(soc - 1e-8)) / 2e-8, withinPercentage(0.1));
            }
            for (double soc : type.ocv().socs()) {
                assertThat(ocv.voltageV(soc - 1e-12)).isCloseTo(type.ocv().voltageAtV(soc), within(1e-9));
            }
        }
        assertThat(new SmoothOcv(NMC.ocv()).voltageV(1.04))
                .isGreaterThan(NMC.limits().maxVoltageV());
        assertThat(new SmoothOcv(NMC.ocv()).voltageV(-0.04))
                .isLessThan(NMC.limits().minVoltageV());
    }

    @Test
    void warmsUnderLoadAndResistsMoreInTheCold() {
        SimulatedCell cell = SimulatedCells.nominal(NMC, 0.9);
        cell.advanceAtCurrent(-50, 600);
        assertThat(cell.temperatureC()).isBetween(29.0, 40.0);
        cell.advanceAtCurrent(0, 86_400);
        assertThat(cell.temperatureC()).isCloseTo(25, within(0.01));
        assertThat(cell.temperaturesSeenC().max()).isGreaterThan(29);
        double roomOhm = cell.trueImpedanceOhm(1).abs();
        cell.setAmbientC(0);
        cell.advanceAtCurrent(0, 86_400);
        assertThat(cell.trueImpedanceOhm(1).abs() / roomOhm).isBetween(2.0, 5.0);
    }

    @Test
    void cellsOfALotDiffer() {
        SummaryStatistics capacitiesAh = new SummaryStatistics();
        SummaryStatistics resistancesOhm = new SummaryStatistics();
        for (int seed = 0; seed < 200; seed++) {
            SimulatedCell cell = SimulatedCells.create(NMC, seed, 0.5);
            capacitiesAh.addValue(cell.trueCapacityAh());
            resistancesOhm.addValue(cell.trueImpedanceOhm(1).getReal());
        }
        assertThat(capacitiesAh.getMean()).isCloseTo(20, withinPercentage(1));
        assertThat(capacitiesAh.getStandardDeviation() / capacitiesAh.getMean()).isBetween(0.012, 0.018);
        assertThat(resistancesOhm.getStandardDeviation() / resistancesOhm.getMean())
                .isBetween(0.015, 0.04);
    }

    @Test
    void anotherTypeHasItsOwnResistance() {
        assertThat(SimulatedCells.nominal(FLAT, 0.5).trueImpedanceOhm(1e-6).getReal())
                .isCloseTo(FLAT.resistanceOhm(), withinPercentage(0.1));
    }

    @Test
    void faultsBeginAtTheirTimeAndNeverStop() {
        SimulatedCell cell = SimulatedCells.nominal(NMC, 0.5);
        double restedV = cell.voltageV();
        cell.inject(CellFault.OVERHEAT, 100);
        cell.advanceAtCurrent(0, 100);
        assertThat(cell.temperatureC()).isEqualTo(25);
        cell.advanceAtCurrent(0, 3500);
        cell.inject(CellFault.OVERVOLT, 0);
        cell.advanceAtCurrent(0, 100);
        assertThat(cell.temperatureC()).isCloseTo(25 + 180, within(1e-6));
        assertThat(cell.voltageV()).isCloseTo(restedV + 0.2, within(1e-6));
    }
}
