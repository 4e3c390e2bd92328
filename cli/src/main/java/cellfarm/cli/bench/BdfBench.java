package cellfarm.cli.bench;

import cellfarm.cli.client.FarmClient;
import cellfarm.core.input.ExplainedException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm bench bdf}. */
@Command(name = "bdf", description = "Export a run as BDF and import the file again, both over HTTP.")
final class BdfBench extends Benchmark {
    /** What is compiled during the first file has seen no file begin, and is compiled again in the second. */
    private static final int WARM_UPS = 2;

    private static final int WARM_UP_SHARE = 6;

    @Option(names = "--million-rows", paramLabel = "N", description = "The run's length (default: 5).")
    private double millions = 5;

    @Override
    void checkOptions() {
        requireRange("--million-rows", millions, 0, 100);
    }

    @Override
    Figures measure(ScratchFarm farm) throws IOException, InterruptedException {
        long seconds = Math.max(1, Math.round(1000 * millions));
        PreparedRuns prepared = new PreparedRuns(farm.database(), Signal.REST);
        List<PreparedRuns.Run> runs = prepared.start(0, WARM_UPS + 1);
        console.say("Warming the code up with shorter runs.");
        for (PreparedRuns.Run run : runs.subList(0, WARM_UPS)) {
            roundTrip(farm, prepared, run, Math.max(1, seconds / WARM_UP_SHARE));
        }
        return roundTrip(farm, prepared, runs.get(WARM_UPS), seconds);
    }

    private Figures roundTrip(ScratchFarm farm, PreparedRuns prepared, PreparedRuns.Run run, long seconds)
            throws IOException, InterruptedException {
        long rows = seconds * Signal.CHUNK_SAMPLES;
        String cell = "imported-" + run.id();
        FarmClient client = farm.client();
        console.say("Storing the run.");
        prepared.extend(List.of(run), 0, seconds);
        prepared.finish(run, seconds);
        client.addCell(cell, ScratchFarm.TYPE.name());
        Path file = farm.data.root().resolve("run.bdf.csv");

        try (LiveHeap heap = new LiveHeap()) {
            console.say("Exporting.");
            long startNanos = System.nanoTime();
            client.export(run.id(), file);
            double exportS = secondsSince(startNanos);
            console.say("Importing.");
            startNanos = System.nanoTime();
            String path = "imports/"
                    + client.connection
                            .send("POST", "imports?file_name=run.bdf.csv&cell=" + cell, BodyPublishers.ofFile(file))
                            .path("id")
                            .asText();
            double uploadS = secondsSince(startNanos);
            farm.await(
                    "the import",
                    () -> !client.connection.get(path).path("state").asText().equals("reading"));
            double importS = secondsSince(startNanos);
            JsonNode outcome = client.connection.get(path);
            if (!outcome.path("state").asText().equals("done")) {
                throw new ExplainedException(
                        "the import failed: " + outcome.path("detail").asText());
            }
            return new Figures()
                    .count("rows", "Rows", rows)
                    .add("file_mb", "The file, MB", Files.size(file) / 1e6, 0)
                    .add("export_rows_per_s", "Rows a second, export", rows / exportS, 0)
                    .add("import_rows_per_s", "Rows a second, import", rows / importS, 0)
                    .add("import_after_upload_rows_per_s", "  once the file has arrived", rows / (importS - uploadS), 0)
                    .add("upload_pct", "The upload's share of the import, %", 100 * uploadS / importS, 0)
                    .add("peak_heap_mb", "Most heap left by a collection, MB", heap.peakBytes() / 1e6, 0)
                    .lost(rows - farm.number("SELECT sum(samples) FROM runs WHERE cell_id = '" + cell + "'"));
        }
    }
}
