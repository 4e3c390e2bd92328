package cellfarm.agent.keithley;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.core.cell.CellTypes;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.SimulatedCells;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import java.time.Instant;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CommandsTest {
    @Property(tries = 60, seed = "1")
    void everyModelTakesAnySeriesOfLevels(@ForAll Model model, @ForAll long seed) throws Exception {
        SimulatedCell cell =
                SimulatedCells.nominal(CellTypes.builtIn("nmc-20ah").orElseThrow(), 0.5);
        SourceMeterBench bench = new SourceMeterBench(cell, model.number(), seed, Instant.EPOCH);
        Session session = new Session(
                KeithleyDriver.DEFAULT.withModel(model), bench.open(), bench.clock(), KeithleyDriver.NOMINAL);
        session.greet();
        session.switchOn();
        SplittableRandom random = new SplittableRandom(seed);

        for (int level = 0; level < 20; level++) {
            double currentA = Math.min(model.maxCurrentA, Math.pow(10, random.nextDouble(-5, 1)))
                    * (random.nextBoolean() ? 1 : -1);
            session.obey(session.commands.level(currentA > 0 ? 4.2 : 2.5, Math.abs(currentA)));

            assertThat(requireNonNull(session.read("")).currentA()).isCloseTo(currentA, withinPercentage(3));
        }
    }

    @Test
    void aReversalNeverPassesThroughMoreCurrent() {
        Commands commands = new Commands(KeithleyDriver.DEFAULT);
        commands.level(2.5, 1);

        assertThat(commands.level(4.2, 0.2)).isEqualTo(":SENS:CURR:RANG 2.0000E-01;PROT 2.0000E-01;:SOUR:VOLT 4.2000");
        assertThat(commands.level(2.5, 1)).isEqualTo(":SOUR:VOLT 2.5000;:SENS:CURR:PROT 1.0000E+00;RANG 1.0000E+00");
    }

    @Property(tries = 200, seed = "1")
    void noDamageMakesAReadingThrow(@ForAll @IntRange(max = 54) int position, @ForAll char damage) {
        StringBuilder text = new StringBuilder("+3.700000E+00,-4.000000E-01,+1.234000E+01,+4.216844E+06");
        text.setCharAt(position, damage);

        Measured measured = Measured.parse(text.toString());

        assertThat(measured == null
                        || "0123456789+-.Ee".indexOf(damage) >= 0
                        || Character.isWhitespace(damage)
                        || damage == ',')
                .isTrue();
    }
}
