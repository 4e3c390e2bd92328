package cellfarm.cli.state;

import cellfarm.analysis.soc.CellModelling;
import cellfarm.analysis.soc.CellTest;
import cellfarm.analysis.soc.EquivalentCell;
import cellfarm.analysis.soc.Observation;
import cellfarm.cli.analysis.TableOptions;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cellfarm model cell}. */
@Command(name = "cell", description = "Build a cell model from a slow OCV test and a pulse test.")
final class ModelCellCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    @Mixin
    private TableOptions tables = new TableOptions();

    @Option(
            names = "--ocv",
            required = true,
            paramLabel = "FILE",
            description = "A slow discharge from full to empty, best with the charge back.")
    private Path ocv = Path.of("");

    @Option(
            names = "--pulses",
            required = true,
            paramLabel = "FILE",
            description = "Pulses with rests between them, such as an HPPC test.")
    private Path pulses = Path.of("");

    @Option(names = "--out", required = true, paramLabel = "MODEL", description = "The model file to write.")
    private Path out = Path.of("");

    private final List<String> warnings = new ArrayList<>();

    private record AtSoc(double soc, double ocvV, double resistanceShortOhm, double resistanceLongOhm) {}

    private record Result(
            String model,
            double capacityAh,
            double temperatureC,
            int pulses,
            List<AtSoc> table,
            List<String> warnings) {}

    @Override
    public void run() {
        ModelFiles.requireWritable(out, EquivalentCell.FORMAT);
        CellModelling.Built built = CellModelling.build(read(ocv), read(pulses));
        EquivalentCell cell = built.model();
        ModelFiles.write(out, EquivalentCell.FORMAT, cell);
        warnings.addAll(built.warnings());
        List<AtSoc> rows = IntStream.rangeClosed(0, 10)
                .mapToObj(tenth -> (10 - tenth) / 10.0)
                .map(soc -> new AtSoc(
                        soc, cell.restedVoltageV(soc), cell.resistanceOhm(soc, 1), cell.resistanceOhm(soc, 10)))
                .toList();
        console.result(
                new Result(out.toString(), cell.capacityAh(), cell.temperatureC(), built.pulses(), rows, warnings),
                () -> {
                    Table table = new Table(">SoC / %", ">OCV / V", ">R at 1 s / mΩ", ">R at 10 s / mΩ");
                    rows.forEach(row -> table.add(
                            Table.number(100 * row.soc(), 0),
                            Table.number(row.ocvV(), 3),
                            Table.number(1e3 * row.resistanceShortOhm(), 2),
                            Table.number(1e3 * row.resistanceLongOhm(), 2)));
                    return String.format(
                            Locale.ROOT,
                            "%s%n%n%.4g Ah; %d pulses at %.0f °C. Wrote %s.",
                            table,
                            cell.capacityAh(),
                            built.pulses(),
                            cell.temperatureC(),
                            out);
                });
        warnings.forEach(console::warn);
    }

    private CellTest read(Path file) {
        CellTest test = new CellTest(String.valueOf(file.getFileName()));
        tables.open(file)
                .read(point -> test.add(Observation.of(point)))
                .forEach(warning -> warnings.add(file.getFileName() + ": " + warning));
        return test;
    }
}
