package cellfarm.cli.analysis;

import cellfarm.analysis.cycler.CyclerFile;
import cellfarm.analysis.cycling.PulseFinder;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Durations;
import cellfarm.cli.terminal.Table;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm analyze pulses}. */
@Command(name = "pulses", description = "Find the current pulses in a cycler's file, and their resistances.")
final class PulsesCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    @Mixin
    private TableOptions tables = new TableOptions();

    @Parameters(
            paramLabel = "FILE",
            description = "A cycler's export, a BDF file, or any table with time, voltage and current.")
    private Path file = Path.of("");

    @Option(
            names = "--longest",
            paramLabel = "S",
            description = "A longer load is no pulse (default: ${DEFAULT-VALUE} s).")
    private double longestS = PulseFinder.LONGEST_S;

    private record Result(List<PulseFinder.Pulse> pulses, List<String> warnings) {}

    @Override
    public void run() {
        CyclerFile record = tables.open(file);
        PulseFinder finder = new PulseFinder(record.quietA(), longestS);
        List<String> warnings = record.read(finder::add);
        List<PulseFinder.Pulse> pulses = finder.pulses();
        Table table = new Table(
                ">Start / s", ">Length / s", ">Current / A", ">Net / Ah", ">Rest / V", ">R first / mΩ", ">R end / mΩ");
        pulses.forEach(pulse -> table.add(
                Table.number(pulse.startS(), 1),
                Table.number(pulse.durationS(), 2),
                Table.number(pulse.currentA(), 4),
                Table.number(pulse.netAh(), 3),
                Table.number(pulse.restVoltageV(), 4),
                Table.number(1e3 * pulse.resistanceFirstOhm(), 3),
                Table.number(1e3 * pulse.resistanceEndOhm(), 3)));
        console.result(
                new Result(pulses, warnings),
                () -> pulses.isEmpty()
                        ? "No load of at most " + Durations.format(longestS)
                                + " starts from rest; --longest allows longer ones."
                        : table.toString());
        warnings.forEach(console::warn);
    }
}
