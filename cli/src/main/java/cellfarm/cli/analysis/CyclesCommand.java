package cellfarm.cli.analysis;

import cellfarm.analysis.cycler.CyclerFile;
import cellfarm.analysis.cycling.CycleTable;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Durations;
import cellfarm.cli.terminal.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code cellfarm analyze cycles}. */
@Command(name = "cycles", description = "Add up a cycler's file by cycle: charge, energy and efficiency.")
final class CyclesCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    @Mixin
    private TableOptions tables = new TableOptions();

    @Parameters(
            paramLabel = "FILE",
            description = "A cycler's export, a BDF file, or any table with time, voltage and current.")
    private Path file = Path.of("");

    private record Result(
            String format,
            long samples,
            double durationS,
            double chargeAh,
            double dischargeAh,
            List<CycleTable.Cycle> cycles,
            List<String> warnings) {}

    @Override
    public void run() {
        CyclerFile record = tables.open(file);
        CycleTable cycles = new CycleTable();
        List<String> warnings = record.read(cycles::add);
        Result result = new Result(
                record.format(),
                cycles.samples(),
                cycles.durationS(),
                cycles.totals().chargeAh(),
                cycles.totals().dischargeAh(),
                cycles.cycles(),
                warnings);
        console.result(result, () -> text(result));
        warnings.forEach(console::warn);
    }

    private static String text(Result result) {
        double largestAh = result.cycles().stream()
                .mapToDouble(cycle -> Math.max(cycle.chargeAh(), cycle.dischargeAh()))
                .max()
                .orElse(0);
        int decimals = largestAh > 0 ? (int) Math.max(2, 4 - Math.floor(Math.log10(largestAh))) : 0;
        Table table = new Table(
                ">Cycle",
                ">Charge / Ah",
                ">Discharge / Ah",
                ">Charge / Wh",
                ">Discharge / Wh",
                ">Ah out / in",
                ">Wh out / in");
        for (CycleTable.Cycle cycle : result.cycles()) {
            table.add(
                    Integer.toString(cycle.cycle()),
                    Table.number(cycle.chargeAh(), decimals),
                    Table.number(cycle.dischargeAh(), decimals),
                    Table.number(cycle.chargeWh(), decimals),
                    Table.number(cycle.dischargeWh(), decimals),
                    Table.number(cycle.coulombicEfficiency(), 4),
                    Table.number(cycle.energyEfficiency(), 4));
        }
        return String.format(
                Locale.ROOT,
                "%s%n%n%,d samples (%s) over %s: %s Ah in, %s Ah out.",
                table,
                result.samples(),
                result.format(),
                Durations.format(result.durationS()),
                Table.number(result.chargeAh(), decimals),
                Table.number(result.dischargeAh(), decimals));
    }
}
