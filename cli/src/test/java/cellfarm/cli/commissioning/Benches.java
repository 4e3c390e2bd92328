package cellfarm.cli.commissioning;

import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.rack.Rack;
import cellfarm.cli.farm.RackOption;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.cell.SimulatedCells;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A small cell on each kind of instrument, and rack files for them. */
final class Benches {
    static final CellType TYPE = CellTypes.builtIn("li-ion-800mah").orElseThrow();

    private Benches() {}

    static SourceMeterBench keithley() {
        return new SourceMeterBench(SimulatedCells.nominal(TYPE, 0.5), "2400", 7, Instant.EPOCH);
    }

    static SimulatedBench amplifier() {
        return new SimulatedBench(SimulatedCells.nominal(TYPE, 0.5), 1, 7, Instant.EPOCH, Double.POSITIVE_INFINITY);
    }

    /** Each channel is given by its keys other than the name, which is ch1, ch2 and so on. */
    static Path rack(Path folder, String... channels) throws IOException {
        return Files.writeString(
                folder.resolve("rack.yaml"),
                IntStream.range(0, channels.length)
                        .mapToObj(index -> "  - {name: ch" + (index + 1) + ", " + channels[index] + "}\n")
                        .collect(Collectors.joining("", "channels:\n", "")));
    }

    static String keithleyAt(String port) {
        return "driver: keithley-2400, port: '" + port + "'";
    }

    /** Starts a long discharge and walks away from it, as a killed agent does. */
    static Instrument play(Path rack, int channel) throws IOException {
        Rack.Channel described = new RackOption(rack, null).read().channels().get(channel);
        Instrument instrument =
                described.units().get(0).instrument(described.recovery().speed());
        instrument.connect();
        instrument.load(
                new Program(new Output.Current(-0.1, 600_000), 10, false, Program.Backstop.behind(TYPE.limits())));
        instrument.start();
        return instrument;
    }
}
