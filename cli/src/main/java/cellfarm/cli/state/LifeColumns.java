package cellfarm.cli.state;

import cellfarm.analysis.life.LifeTable;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The flags that name a life table's columns. */
final class LifeColumns {
    @Option(names = "--cell-column", paramLabel = "HEADING", description = "The column that names the cell.")
    private String cell = "";

    @Option(
            names = "--cycle-column",
            paramLabel = "HEADING",
            description = "The column of cycles, or of days or any other age.")
    private String cycle = "";

    LifeTable open(Path file, String capacity) {
        return new LifeTable(file, new LifeTable.Columns(cell, cycle, capacity));
    }
}
