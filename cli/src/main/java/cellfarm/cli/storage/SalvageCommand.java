package cellfarm.cli.storage;

import cellfarm.cli.farm.Lifecycle;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.run.RunRecord;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.Sample;
import cellfarm.schema.storage.DurableFile;
import cellfarm.schema.storage.Strays;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm salvage}. */
@Command(
        name = "salvage",
        description = "List or write out the samples that agents sent after a restore, and that fit no run.",
        footer = "'cellfarm import' makes a run of such a file.")
final class SalvageCommand extends DatabaseCommand {
    private static final String HEADINGS = "Test Time / s,Voltage / V,Current / A,Step Count / 1"
            + IntStream.rangeClosed(1, Sample.SENSORS)
                    .mapToObj(sensor -> ",Temperature T" + sensor + " / degC")
                    .collect(Collectors.joining());

    @Option(names = "--out", paramLabel = "DIR", description = "Write a BDF table and a file of events for each run.")
    private @Nullable Path folder;

    @Override
    int work(Lifecycle lifecycle) {
        Strays strays = new Strays(database(lifecycle));
        List<Strays.Run> runs = strays.runs();
        Table table = new Table(">Run", "Channel", ">Records", "File");
        for (Strays.Run run : runs) {
            String file = folder == null
                    ? "-"
                    : write(strays, run, Folders.writable(folder)).toString();
            table.add(Long.toString(run.run()), run.channel(), Long.toString(run.records()), file);
        }
        console.result(Map.of("runs", runs), () -> runs.isEmpty() ? "There is nothing to salvage." : table.toString());
        return 0;
    }

    private Path write(Strays strays, Strays.Run run, Path into) {
        String stem = "run-" + run.run() + "-" + run.channel();
        Path file = into.resolve(stem + ".bdf.csv");
        try (Writer samples = Files.newBufferedWriter(file);
                Writer events = Files.newBufferedWriter(into.resolve(stem + ".events.jsonl"))) {
            samples.write(HEADINGS + "\n");
            strays.forEach(run, record -> {
                try {
                    if (record.kind() == RunRecord.Kind.CHUNK) {
                        write(ChunkCodec.decode(record.payload()), samples);
                    } else {
                        events.write(new String(record.payload(), StandardCharsets.UTF_8) + "\n");
                    }
                } catch (IllegalArgumentException e) {
                    console.warn(
                            "record " + record.sequence() + " of run " + run.run() + " is left out: " + e.getMessage());
                } catch (IOException e) {
                    throw new ExplainedException("cannot write " + file + ": " + DurableFile.causeOf(e), e);
                }
            });
            return file;
        } catch (IOException e) {
            throw new ExplainedException("cannot write " + file + ": " + DurableFile.causeOf(e), e);
        }
    }

    private static void write(Chunk chunk, Writer out) throws IOException {
        for (int row = 0; row < chunk.size(); row++) {
            out.write(Table.number(chunk.timeS(row), 6) + "," + chunk.voltageV(row) + "," + chunk.currentA(row) + ","
                    + chunk.stepCount());
            for (int sensor = 0; sensor < Sample.SENSORS; sensor++) {
                out.write("," + (chunk.calibration().isFitted(sensor) ? chunk.temperatureC(sensor, row) : ""));
            }
            out.write("\n");
        }
    }
}
