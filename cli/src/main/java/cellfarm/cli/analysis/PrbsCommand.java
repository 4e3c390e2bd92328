package cellfarm.cli.analysis;

import cellfarm.analysis.prbs.ModeComparison;
import cellfarm.analysis.prbs.PrbsIndicators;
import cellfarm.analysis.prbs.Reading;
import cellfarm.analysis.prbs.SequenceSearch;
import cellfarm.analysis.record.RecordFile;
import cellfarm.analysis.record.Spool;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code cellfarm analyze prbs}. */
@Command(
        name = "prbs",
        description = "Read mean voltage, drift and end of charge from PRBS records, and compare modes.")
final class PrbsCommand implements Runnable {
    @Mixin
    private Console console = new Console();

    @Parameters(arity = "1..*", paramLabel = "RECORD", description = "A record, or one for each mode to compare.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private TimeWindow window = new TimeWindow();

    private final List<String> warnings = new ArrayList<>();

    private record Entry(
            String file,
            double fromS,
            double toS,
            @JsonUnwrapped PrbsIndicators indicators) {}

    private record Result(List<Entry> records, @Nullable ModeComparison comparison, List<String> warnings) {}

    @Override
    public void run() {
        List<Entry> entries = files.stream().map(this::read).toList();
        Optional<ModeComparison> comparison =
                ModeComparison.of(entries.stream().map(Entry::indicators).toList());
        if (entries.size() > 1 && comparison.isEmpty()) {
            warnings.add("the modes are not compared: that needs a charge and a discharge record at the same clock");
        }
        console.result(
                new Result(entries, comparison.orElse(null), warnings),
                () -> tableOf(entries) + comparison.map(PrbsCommand::textOf).orElse(""));
        warnings.forEach(console::warn);
    }

    private Entry read(Path file) {
        RecordFile record = RecordFile.open(file);
        record.warnings().forEach(warning -> warnings.add(file + ": " + warning));
        try (Spool samples = window.of(record)) {
            Entry entry = SequenceSearch.in(samples)
                    .flatMap(periods -> PrbsIndicators.of(samples, periods, null)
                            .map(found -> new Entry(file.toString(), periods.fromS(), periods.toS(), found)))
                    .orElseThrow(() -> new BadInputException(
                            file.toString(),
                            0,
                            "its current holds no PRBS that repeats; record at least two periods of a maximal-length"
                                    + " sequence of 3 to 16 bits"));
            if (entry.indicators().resistanceOhm().value() < 0) {
                warnings.add(file + ": the resistance is negative; positive current must charge, so the file's sign"
                        + " and with it the mode may be reversed");
            }
            return entry;
        }
    }

    private static String tableOf(List<Entry> entries) {
        Table table = new Table(
                "Record",
                "Mode",
                ">Clock / Hz",
                ">Periods",
                ">Mean / V",
                ">Drift / (mV/min)",
                ">Resistance / mΩ",
                ">Clipped / %",
                "");
        for (Entry entry : entries) {
            PrbsIndicators found = entry.indicators();
            table.add(
                    String.valueOf(Path.of(entry.file()).getFileName()),
                    Json.nameOf(found.mode()),
                    String.format(Locale.ROOT, "%.4g", found.clockHz()),
                    Integer.toString(found.periods()),
                    Table.number(found.meanVoltageV().value(), 5),
                    withSigma(found.driftMvPerMin(), 1),
                    withSigma(found.resistanceOhm(), 1000),
                    Table.number(found.clippedPct(), 1),
                    found.endOfCharge() ? "end of charge" : "");
        }
        return table.toString();
    }

    private static String textOf(ModeComparison comparison) {
        String meaning = switch (comparison.region()) {
            case NEAR_FULL -> "a lead-acid cell is then near full";
            case MIDDLE -> "the modes agree, as in a lead-acid cell that is neither full nor empty";
            case NEAR_EMPTY -> "a lead-acid cell is then near empty";
            case UNKNOWN -> "too uncertain to tell, so record more periods or leave out the first with --from";
        };
        Reading bipolar = comparison.bipolarOverMean();
        return "%n%nResistance in charge over discharge: %s; %s."
                        .formatted(withSigma(comparison.chargeOverDischarge(), 1), meaning)
                + (bipolar == null ? "" : "%nBipolar over their mean: %s.".formatted(withSigma(bipolar, 1)));
    }

    private static String withSigma(@Nullable Reading reading, double factor) {
        if (reading == null) {
            return "-";
        }
        double sigma = reading.sigma() * factor;
        int decimals = sigma > 0 ? (int) Math.min(6, Math.max(0, -Math.floor(Math.log10(sigma / 2)))) : 3;
        return Table.number(reading.value() * factor, decimals) + " ± " + Table.number(sigma, decimals);
    }
}
