package cellfarm.cli.client;

import cellfarm.analysis.importing.Uploads;
import cellfarm.cli.analysis.TableOptions;
import cellfarm.cli.terminal.Progress;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.FileNotFoundException;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "import", description = "Add other cyclers' files, or analysers' spectra, to a cell's history.")
final class ImportCommand extends ClientCommand {
    private static final long POLL_NANOS = 100_000_000;

    @Mixin
    private TableOptions tables = new TableOptions();

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "Exports of one cell. Those without dates follow each other in this order.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--cell", required = true, paramLabel = "ID", description = "The cell that was tested.")
    private String cell = "";

    @Option(
            names = "--cell-type",
            paramLabel = "NAME|FILE",
            description = "The cell's type. Registers the cell if it is new.")
    private @Nullable Path cellType;

    @Option(
            names = "--started-at",
            paramLabel = "TIME",
            description = "When the first file's test began, such as 2026-01-31T12:00:00Z.")
    private @Nullable OffsetDateTime startedAt;

    @Option(names = "--kind", paramLabel = "samples|spectra", description = "Where the content does not tell.")
    private String kind = "";

    @Option(names = "--imaginary", paramLabel = "signed|negated", description = "Of spectra: the sign when capacitive.")
    private String imaginary = "";

    @Option(names = "--soc-pct", paramLabel = "0..100", description = "Of spectra: the SoC at which they were taken.")
    private String socPct = "";

    @Option(names = "--temperature-c", paramLabel = "N", description = "Of spectra: the cell's temperature.")
    private String temperatureC = "";

    @Override
    protected void run(FarmClient client) {
        // What a header shows to be wrong is said before anything is sent or registered.
        files.stream()
                .filter(file -> Uploads.spectraIn(file, options()).isEmpty())
                .forEach(tables::open);
        if (cellType != null) {
            client.addCell(cell, NameOrFile.cellType(client, cellType));
        } else {
            client.connection.get("cells/" + FarmConnection.encode(cell) + "/tables/life");
        }
        List<JsonNode> outcomes = new ArrayList<>();
        for (Path file : files) {
            JsonNode outcome = send(client.connection, file, outcomes.isEmpty());
            outcomes.add(
                    Json.MAPPER.createObjectNode().put("file", file.toString()).setAll((ObjectNode) outcome));
            long spectra = outcome.path("spectra").asLong();
            console.say(file
                    + (outcome.path("unchanged").asBoolean()
                            ? " is already there, as run " + outcome.path("run")
                            : String.format(
                                    Locale.ROOT,
                                    ": %,d %s (%s) %s now run %s",
                                    spectra > 0
                                            ? spectra
                                            : outcome.path("samples").asLong(),
                                    spectra > 1 ? "spectra" : spectra == 1 ? "spectrum" : "samples",
                                    outcome.path("format").asText(),
                                    spectra == 1 ? "is" : "are",
                                    outcome.path("run")))
                    + (outcome.path("replaced").isEmpty()
                            ? "."
                            : ", in place of run "
                                    + outcome.path("replaced")
                                            .valueStream()
                                            .map(JsonNode::asText)
                                            .collect(Collectors.joining(", "))
                                    + "."));
            outcome.path("warnings")
                    .forEach(warning -> console.warn(file + ": " + ResultsTable.plain(warning.asText())));
        }
        console.result(
                Map.of("imports", outcomes),
                () -> "'cellfarm cell show " + cell + "' has the results once a worker has been through them.");
    }

    private Map<String, String> options() {
        Map<String, String> options = new TreeMap<>(tables.values());
        options.putAll(Map.of("kind", kind, "imaginary", imaginary, "soc-pct", socPct, "temperature-c", temperatureC));
        options.values().removeIf(String::isEmpty);
        return options;
    }

    private JsonNode send(FarmConnection connection, Path file, boolean isFirst) {
        Map<String, String> query = options();
        query.putAll(Map.of("cell", cell, "file_name", String.valueOf(file.getFileName())));
        if (startedAt != null && isFirst) {
            query.put("started_at", startedAt.toString());
        }
        JsonNode status;
        try {
            status = connection.send(
                    "POST",
                    "imports?"
                            + query.entrySet().stream()
                                    .map(pair -> pair.getKey().replace('-', '_') + "="
                                            + FarmConnection.encode(pair.getValue()))
                                    .collect(Collectors.joining("&")),
                    HttpRequest.BodyPublishers.ofFile(file));
        } catch (FileNotFoundException e) {
            throw new BadInputException(file.toString(), 0, "it cannot be read");
        }
        Progress progress = new Progress("Importing " + file.getFileName());
        while (status.path("state").asText().equals("reading")) {
            progress.accept(status.path("progress").asDouble());
            LockSupport.parkNanos(POLL_NANOS);
            status = connection.get("imports/" + status.path("id").asText());
        }
        String detail = ResultsTable.plain(status.path("detail").asText());
        return switch (status.path("state").asText()) {
            case "done" -> status.path("outcome");
            case "refused" -> throw new BadInputException(detail);
            default -> throw new ExplainedException(detail);
        };
    }
}
