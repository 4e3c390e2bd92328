package cellfarm.simulator.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.simulator.bench.SimulatedBench;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class AgeingTest {
    private static final CellType TYPE = CellTypes.builtIn("nmc-20ah").orElseThrow();
    private static final double DAY_S = 86_400;

    private static SimulatedCell stored(Ageing law, double soc, double temperatureC, double days) {
        SimulatedCell cell = SimulatedCells.nominal(TYPE, soc);
        cell.ageBy(law);
        cell.setAmbientC(temperatureC);
        cell.advanceAtCurrent(0, days * DAY_S);
        return cell;
    }

    @Test
    void storageCostsAFifthInTheCalendarLifeAndSoonerWhenWarmOrFull() {
        assertThat(stored(Ageing.TYPICAL, 0.5, 25, 3650).trueRetention()).isCloseTo(0.8, within(1e-4));
        double acceleration = Math.exp(55_000 / 8.3145 * (1 / 298.15 - 1 / 318.15));
        assertThat(stored(Ageing.TYPICAL, 0.5, 45, 3650 / acceleration).trueRetention())
                .isCloseTo(0.8, within(1e-4));
        assertThat(stored(Ageing.TYPICAL, 1, 25, 3650).trueRetention()).isLessThan(0.75);
    }

    @Test
    void cyclingCostsCapacityAndAddsResistance() {
        SimulatedCell cell = SimulatedCells.nominal(TYPE, 0.75);
        double newAh = cell.trueCapacityAh();
        double newOhm = cell.trueImpedanceOhm(1).getReal();
        cell.ageBy(new Ageing(1e9, 10, 0, Double.POSITIVE_INFINITY));
        for (int halfCycle = 0; halfCycle < 40; halfCycle++) {
            cell.advanceAtCurrent(halfCycle % 2 == 0 ? -20 : 20, 1800);
        }
        cell.advanceAtCurrent(0, DAY_S);
        assertThat(cell.trueCapacityAh() / newAh).isCloseTo(0.8, within(0.015));
        assertThat(cell.trueImpedanceOhm(1).getReal() / newOhm).isBetween(1.2, 1.6);
    }

    @Test
    void aKneeChangesNothingUntilItComes() {
        Ageing kneed = Ageing.TYPICAL.withKneeAt(0.5);
        assertThat(stored(kneed, 0.5, 25, 1800).trueRetention())
                .isEqualTo(stored(Ageing.TYPICAL, 0.5, 25, 1800).trueRetention());
        assertThat(stored(kneed, 0.5, 25, 3650).trueRetention()).isLessThan(0.6);
    }

    @Test
    void wearSurvivesASnapshot() {
        SimulatedCell worn = stored(Ageing.TYPICAL, 0.5, 45, 300);
        SimulatedCell copy = stored(Ageing.TYPICAL, 0.5, 25, 0);
        copy.restore(worn.snapshot());
        assertThat(copy.trueCapacityAh()).isEqualTo(worn.trueCapacityAh());
        assertThat(copy.trueRetention()).isLessThan(0.95);
    }

    @Test
    void flawsShowInCapacityImpedanceAndSelfDischarge() {
        SimulatedCell sound = SimulatedCells.create(TYPE, 1, 0.5);
        assertThat(SimulatedCells.create(TYPE, 1, 0.5, Flaws.NONE.withCapacity(0.9))
                        .trueCapacityAh())
                .isCloseTo(0.9 * sound.trueCapacityAh(), withinPercentage(0.2));
        assertThat(SimulatedCells.create(TYPE, 1, 0.5, Flaws.NONE.withResistance(2, 2))
                        .trueImpedanceOhm(1e-6)
                        .getReal())
                .isCloseTo(2 * sound.trueImpedanceOhm(1e-6).getReal(), withinPercentage(0.1));
        SimulatedCell shorted = SimulatedCells.create(TYPE, 1, 0.5, Flaws.NONE.withSoftShort(1000));
        shorted.advanceAtCurrent(0, 7 * DAY_S);
        assertThat(0.5 - shorted.soc()).isCloseTo(3.7e-3 * 7 * 24 / 20, withinPercentage(8));
        double soundOhm = sound.trueImpedanceOhm(1000).getReal();
        sound.setContactOhm(0.002);
        assertThat(sound.trueImpedanceOhm(1000).getReal()).isCloseTo(soundOhm + 0.002, within(1e-9));
    }

    @Test
    void timePassesOnlyForTheCellOnTheBench() {
        SimulatedCell second = SimulatedCells.nominal(TYPE, 0.9);
        SimulatedBench bench =
                new SimulatedBench(SimulatedCells.nominal(TYPE, 0.5), 1, 1, Instant.EPOCH, Double.POSITIVE_INFINITY);
        SimulatedCell first = bench.swap(second);
        bench.advance(Duration.ofHours(1));
        assertThat(first.timeS()).isZero();
        assertThat(second.timeS()).isEqualTo(3600);
    }
}
