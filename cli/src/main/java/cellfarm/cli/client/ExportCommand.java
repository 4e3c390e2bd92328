package cellfarm.cli.client;

import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Save a run's samples in the Battery Data Format, with their metadata.")
final class ExportCommand extends ClientCommand {
    private record Saved(long run, String file, String metadataFile, long samples) {}

    @Parameters(paramLabel = "RUN", description = "The run's number.")
    private long runId;

    @Option(
            names = "--out",
            paramLabel = "FILE|DIR",
            description = "A file (*.csv, *.bdf, *.parquet), or a folder for <cell>.bdf.csv. Default: here.")
    private Path out = Path.of("");

    @Override
    protected void run(FarmClient client) {
        JsonNode run = client.run(runId);
        boolean namesFile = !Files.isDirectory(out)
                && (Files.exists(out) || out.toString().matches("(?i).*\\.(csv|bdf|txt|parquet)"));
        Path csv = namesFile ? out : freeName(run.path("cell").asText());
        if (Files.exists(csv)) {
            console.warn("replacing " + csv);
        }
        JsonNode metadata = client.export(runId, csv);
        if (!metadata.hasNonNull("ended_at")) {
            console.warn("run " + runId + " has not ended; the file holds what is stored so far");
        }
        Saved saved = new Saved(
                runId,
                csv.toString(),
                ExportDownload.metadataBeside(csv).toString(),
                metadata.path("samples").asLong());
        console.result(
                saved,
                () -> "Wrote " + saved.samples() + " samples to " + saved.file() + ", and " + saved.metadataFile()
                        + ".");
    }

    /** The cell's name, unless the export of another of its runs has that. */
    private Path freeName(String cellId) {
        Path usual = out.resolve(FarmClient.exportName(cellId));
        Path metadata = ExportDownload.metadataBeside(usual);
        try {
            boolean isAnothers = Files.exists(usual)
                    && Files.exists(metadata)
                    && Json.MAPPER.readTree(metadata.toFile()).path("run").asLong(runId) != runId;
            return isAnothers ? out.resolve(FarmClient.exportName(cellId + "-run-" + runId)) : usual;
        } catch (IOException notOurs) {
            return usual;
        }
    }
}
