package cellfarm.cli.state;

import cellfarm.analysis.cycler.CyclerFile;
import cellfarm.analysis.life.CyclerFade;
import cellfarm.analysis.life.Fade;
import cellfarm.analysis.life.Life;
import cellfarm.analysis.life.LifeTable;
import cellfarm.cli.analysis.TableOptions;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm analyze life}. */
@Command(name = "life", description = "Forecast the cycle at which capacity falls below a limit.")
public final class LifeCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    @Mixin
    private LifeColumns columns = new LifeColumns();

    @Mixin
    private TableOptions tables = new TableOptions();

    @Parameters(paramLabel = "FILE", description = "A table of capacity by cycle, or a cycler's own record.")
    private Path file = Path.of("");

    @Option(names = "--end-of-life-ah", required = true, paramLabel = "AH", description = "The limit.")
    private double endOfLifeAh;

    @Option(names = "--capacity-column", paramLabel = "HEADING", description = "The column of capacity.")
    private String capacityColumn = "";

    private final List<String> warnings = new ArrayList<>();

    @Override
    public void run() {
        if (!(endOfLifeAh > 0 && Double.isFinite(endOfLifeAh))) {
            throw new BadInputException("--end-of-life-ah must be a positive capacity in Ah, not " + endOfLifeAh);
        }
        Table table = new Table("Cell", ">Last cycle", ">End of life", ">90 % from", ">to", ">Knee", "");
        List<ObjectNode> cells = new ArrayList<>();
        read().forEach((cell, fade) -> {
            Life life = Life.of(fade, endOfLifeAh);
            cells.add(
                    Json.MAPPER.createObjectNode().put("cell", cell).setAll(Json.MAPPER.<ObjectNode>valueToTree(life)));
            table.add(
                    cell,
                    Long.toString(life.lastCycle()),
                    Objects.toString(life.endOfLifeCycle(), "-"),
                    Objects.toString(life.low(), "-"),
                    Objects.toString(life.high(), "-"),
                    Objects.toString(life.kneeCycle(), "-"),
                    life.note().isEmpty() ? life.reached() ? "reached" : "forecast" : life.note());
        });
        console.result(new Result(cells, Life.METHOD, warnings), table::toString);
        warnings.forEach(console::warn);
    }

    private record Result(List<ObjectNode> cells, String method, List<String> warnings) {}

    /** A cycler's record has many rows a cycle, which a table of capacities refuses. */
    private Map<String, Fade> read() {
        try {
            return readTable();
        } catch (BadInputException notATable) {
            return readRecord(asRecord().orElseThrow(() -> notATable));
        }
    }

    private Optional<CyclerFile> asRecord() {
        try {
            return capacityColumn.isEmpty() ? Optional.of(tables.open(file)) : Optional.empty();
        } catch (BadInputException notARecord) {
            return Optional.empty();
        }
    }

    private Map<String, Fade> readRecord(CyclerFile record) {
        CyclerFade fade = new CyclerFade();
        warnings.addAll(record.read(fade::add));
        return fade.of(file);
    }

    private Map<String, Fade> readTable() {
        LifeTable table = columns.open(file, capacityColumn);
        Map<String, Fade> fades = table.fades();
        warnings.addAll(table.warnings());
        return fades;
    }
}
