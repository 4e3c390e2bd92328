package cellfarm.cli.analysis;

import cellfarm.analysis.cycler.CyclerFile;
import cellfarm.analysis.cycler.ReadOptions;
import cellfarm.cli.terminal.Progress;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Option;

/** The flags that say how to read a cycler's file. Commands take them as a mixin. */
public final class TableOptions {
    @Option(
            names = "--time-column",
            paramLabel = "HEADING|N",
            description = "Where the content does not tell. Likewise the next three.")
    private String timeColumn = "";

    @Option(names = "--voltage-column", paramLabel = "HEADING|N")
    private String voltageColumn = "";

    @Option(names = "--current-column", paramLabel = "HEADING|N")
    private String currentColumn = "";

    @Option(names = "--temperature-column", paramLabel = "HEADING|N")
    private String temperatureColumn = "";

    @Option(
            names = "--time-unit",
            paramLabel = "UNIT",
            description = "s, ms, min, h, d, or a fraction of a second such as 1/3600.")
    private String timeUnit = "";

    @Option(names = "--voltage-unit", paramLabel = "UNIT", description = "V or mV.")
    private String voltageUnit = "";

    @Option(names = "--current-unit", paramLabel = "UNIT", description = "A, mA or uA.")
    private String currentUnit = "";

    @Option(
            names = "--positive",
            paramLabel = "charge|discharge",
            description = "What positive current does in the file.")
    private String positive = "";

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description = "Of its dates, such as Europe/Berlin. Default: this computer's.")
    private String timeZone = ZoneId.systemDefault().getId();

    @Option(names = "--date-order", paramLabel = "dmy|mdy", description = "Of dates such as 01/02/2026.")
    private String dateOrder = "";

    @Option(names = "--sheet", paramLabel = "NAME", description = "Of a workbook.")
    private String sheet = "";

    public Map<String, String> values() {
        Map<String, String> values = new TreeMap<>(Map.of(
                "time-column",
                timeColumn,
                "voltage-column",
                voltageColumn,
                "current-column",
                currentColumn,
                "temperature-column",
                temperatureColumn,
                "time-unit",
                timeUnit,
                "voltage-unit",
                voltageUnit,
                "current-unit",
                currentUnit,
                "positive",
                positive));
        values.putAll(Map.of("time-zone", timeZone, "date-order", dateOrder, "sheet", sheet));
        values.values().removeIf(String::isEmpty);
        return values;
    }

    public CyclerFile open(Path file) {
        return CyclerFile.open(file, new ReadOptions(values()))
                .reportingTo(new Progress("Reading " + file.getFileName()));
    }
}
