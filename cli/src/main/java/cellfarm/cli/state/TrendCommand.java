package cellfarm.cli.state;

import cellfarm.analysis.capacity.Measured;
import cellfarm.analysis.life.LifeTable;
import cellfarm.analysis.life.TrendWatch;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.units.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm analyze trend}. */
@Command(name = "trend", description = "Warn when circuit parameters leave their trend over a cell's life.")
public final class TrendCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    @Mixin
    private LifeColumns columns = new LifeColumns();

    @Parameters(
            paramLabel = "FILE",
            description = "A table with a row for each check-up and a column for each parameter.")
    private Path file = Path.of("");

    @Option(
            names = "--parameters",
            paramLabel = "HEADING",
            split = ",",
            description = "The columns to watch. Default: all with numbers.")
    private List<String> parameters = new ArrayList<>();

    private record Watched(
            String cell, int checkUps, @Nullable Double warningCycle, List<TrendWatch.Departure> departures) {}

    private record Result(List<Watched> cells, String method, List<String> warnings) {}

    @Override
    public void run() {
        LifeTable table = columns.open(file, "");
        List<Watched> cells = table.parameters(parameters).entrySet().stream()
                .map(cell -> watch(cell.getKey(), cell.getValue()))
                .toList();
        console.result(new Result(cells, TrendWatch.METHOD, table.warnings()), () -> {
            Table rows = new Table("Cell", ">Check-ups", ">First warning", "");
            cells.forEach(each -> rows.add(
                    each.cell(),
                    Integer.toString(each.checkUps()),
                    each.warningCycle() == null ? "none" : Numbers.format(each.warningCycle()),
                    TrendWatch.inWords(each.departures())));
            return rows.toString();
        });
        table.warnings().forEach(console::warn);
    }

    private static Watched watch(String cell, SortedMap<Double, Map<String, Measured>> checkUps) {
        TrendWatch watch = new TrendWatch();
        for (Map.Entry<Double, Map<String, Measured>> checkUp : checkUps.entrySet()) {
            List<TrendWatch.Departure> departures = watch.add(checkUp.getKey(), checkUp.getValue());
            if (!departures.isEmpty()) {
                return new Watched(cell, checkUps.size(), checkUp.getKey(), departures);
            }
        }
        return new Watched(cell, checkUps.size(), null, List.of());
    }
}
