package cellfarm.simulator.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.core.cell.CellTypes;
import cellfarm.core.message.Json;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChemistriesTest {
    private static SimulatedCell cell(String type, double soc) {
        return SimulatedCells.nominal(CellTypes.builtIn(type).orElseThrow(), soc);
    }

    @Test
    void everyBuiltInTypeDeliversAboutItsRatedCapacity() {
        for (String name : CellTypes.builtInNames()) {
            SimulatedCell cell = cell(name, 0.5);
            // The standard charge of lead-acid stops 3 % short of full.
            double share = (name.endsWith("aged") ? 0.945 : 1) * (name.startsWith("vrla") ? 0.97 : 1);
            assertThat(cell.trueCapacityAh())
                    .as(name)
                    .isCloseTo(share * cell.type().capacityAh(), withinPercentage(2));
        }
    }

    @Test
    void theSmallLithiumCellIsASplitCpe() {
        SimulatedCell cell = cell("li-ion-800mah", 0.5);
        for (double frequencyHz = 1e-5; frequencyHz < 1000; frequencyHz *= 1.5) {
            Complex rungS = new Complex(0, 2 * Math.PI * frequencyHz / 55.7e-6)
                    .pow(0.861)
                    .multiply(0.0842);
            Complex ladderOhm = rungS.reciprocal();
            for (int rung = 1; rung < 10; rung++) {
                ladderOhm = ladderOhm.add(0.029).reciprocal().add(rungS).reciprocal();
            }
            Complex expectedOhm = ladderOhm.add(0.12);
            assertThat(cell.trueImpedanceOhm(frequencyHz).subtract(expectedOhm).abs() / expectedOhm.abs())
                    .isLessThan(0.002);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "vrla-65ah, 1, 5.08e-3, 5.18e-3, 14.81, 121960, 5034",
        "vrla-65ah-2v, 6, 5.08e-3, 5.18e-3, 14.81, 121960, 5034",
        "vrla-65ah-2v-aged, 6, 5.6e-3, 6.5e-3, 5.59, 115205, 4955"
    })
    void leadAcidIsARandlesCircuit(
            String name, int parts, double ri, double rt, double surfaceF, double bulkF, double rd) {
        for (double omega = 1e-9; omega < 1e4; omega *= 3) {
            Complex expectedOhm = new Complex(1 / rt, omega * surfaceF)
                    .reciprocal()
                    .add(new Complex(1 / rd, omega * bulkF).reciprocal())
                    .add(ri)
                    .divide(parts);
            Complex ownOhm = cell(name, 0.7).trueImpedanceOhm(omega / (2 * Math.PI));
            assertThat(ownOhm.subtract(expectedOhm).abs() / expectedOhm.abs()).isLessThan(0.001);
        }
    }

    @Test
    void leadAcidTapersFloatsGassesAndDischargesItself() {
        SimulatedCell cell = cell("vrla-65ah-2v", 0.3);
        while (cell.voltageV() < 2.45) {
            cell.advanceAtCurrent(16.25, 10);
        }
        assertThat(cell.soc()).isBetween(0.75, 0.9);
        cell.advanceAtVoltage(2.275, 16.25, 3 * 86_400);
        double floatA = cell.currentA();
        assertThat(floatA).isBetween(0.03, 0.13);
        assertThat(cell.voltageV()).isCloseTo(2.275, within(1e-4));
        assertThat(cell.soc()).isCloseTo(1, within(0.005));
        cell.setAmbientC(40);
        cell.advanceAtVoltage(2.275 - 15 * 0.003, 16.25, 86_400);
        assertThat(cell.currentA()).isCloseTo(floatA, withinPercentage(20));
        cell.setAmbientC(25);
        cell.advanceAtCurrent(1.3, 8 * 3600);
        assertThat(cell.voltageV()).isBetween(2.45, 2.6);
        cell.advanceAtCurrent(0, 30 * 86_400);
        assertThat(cell.soc()).isCloseTo(0.97, within(0.005));
    }

    @ParameterizedTest
    @CsvSource({"0.5, 1", "1, 1", "1, 20"})
    void nickelPeaksAndHeatsWhenFull(double rateC, double stepS) {
        SimulatedCell cell = cell("nimh-1.85ah", 0.1);
        double beforeC = 0;
        while (cell.voltagesSeenV().max() - cell.voltageV() < 0.005 && cell.timeS() < 10_000) {
            beforeC = cell.temperatureC();
            cell.advanceAtCurrent(1.85 * rateC, stepS);
        }
        assertThat(cell.soc()).isBetween(0.97, 1.01);
        assertThat(cell.voltageV()).isBetween(1.45, 1.6);
        assertThat(cell.temperatureC()).isBetween(28.0, 45.0);
        assertThat((cell.temperatureC() - beforeC) * 60 / stepS).isBetween(1.0, 4.0);
    }

    @Test
    void aRestoredCellCarriesOnAsTheOriginal() {
        SimulatedCell original = cell("nimh-1.85ah", 0.9);
        original.inject(CellFault.OVERHEAT, 650);
        original.advanceAtCurrent(1, 600);
        SimulatedCell copy = cell("nimh-1.85ah", 0.2);
        copy.restore(Json.read(Json.toText(original.snapshot()), SimulatedCell.State.class));
        assertThat(copy.snapshot()).isEqualTo(original.snapshot());
        original.advanceAtCurrent(0.5, 100);
        copy.advanceAtCurrent(0.5, 100);
        assertThat(copy.voltageV()).isCloseTo(original.voltageV(), within(1e-5));
        assertThatThrownBy(() -> cell("vrla-65ah", 0.5).restore(copy.snapshot()))
                .hasMessageContaining("another type");
    }
}
