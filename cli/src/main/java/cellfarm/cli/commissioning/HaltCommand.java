package cellfarm.cli.commissioning;

import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.instrument.Probe;
import cellfarm.agent.rack.Rack;
import cellfarm.agent.safety.RestChecks;
import cellfarm.cli.farm.RackOption;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code cellfarm halt}: the last resort, which needs nothing but the rack file. */
@Command(
        name = "halt",
        description = "Switch every output of a rack off, with no farm running. While one runs, use estop.")
final class HaltCommand implements Callable<Integer> {
    @Mixin
    private Console console = new Console();

    @Mixin
    private RackOption rackOption = new RackOption();

    /** What became of one unit. The problem is null when the halt was confirmed. */
    record Halted(
            String channel,
            int unit,
            String port,
            boolean confirmed,
            @Nullable String problem) {}

    @Override
    public Integer call() {
        List<EachUnit> units = rack().channels().stream()
                .flatMap(channel -> EachUnit.of(channel).stream())
                .toList();
        List<Halted> results = EachUnit.atOnce(units, HaltCommand::halt);
        Table table = new Table("Channel", "Port", "Output");
        for (int index = 0; index < units.size(); index++) {
            Halted result = results.get(index);
            table.add(
                    units.get(index).name(),
                    result.port(),
                    result.confirmed() ? "off" : "NOT CONFIRMED: " + result.problem());
        }
        boolean confirmed = results.stream().allMatch(Halted::confirmed);
        console.result(Map.of("confirmed", confirmed, "units", results), table::toString);
        if (!confirmed) {
            console.warn(
                    "a halt is not confirmed. If an agent holds the port, use cellfarm estop; otherwise disconnect the cell");
        }
        return confirmed ? 0 : 1;
    }

    /** Damaged calibrations must not keep an output on. */
    private Rack rack() {
        Rack written = rackOption.readAsWritten();
        try {
            return written.calibratedBy(rackOption.certificates().certificates());
        } catch (BadInputException e) {
            console.warn(String.valueOf(e.getMessage()));
            return written;
        }
    }

    private static Halted halt(EachUnit each) {
        String problem;
        try (Instrument instrument = each.unit().instrument(each.speed())) {
            instrument.connect();
            problem = RestChecks.afterHalt(Probe.take(instrument));
        } catch (IOException | BadInputException e) {
            problem = String.valueOf(e.getMessage());
        }
        return new Halted(each.channel().name(), each.number(), each.unit().port(), problem == null, problem);
    }
}
