package cellfarm.cli.client;

import cellfarm.cli.regime.RegimeFiles;
import cellfarm.cli.regime.SetOption;
import cellfarm.cli.terminal.Durations;
import cellfarm.cli.terminal.Shares;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunState;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "submit", description = "Queue a regime for a cell.")
final class SubmitCommand extends ClientCommand {
    private static final long POLL_MILLIS = 500;

    @Parameters(paramLabel = "REGIME", description = "A regime file, or the name of a built-in regime.")
    private String regime = "";

    @Mixin
    private SetOption parameters = new SetOption();

    @Option(names = "--cell", paramLabel = "ID", description = "The cell to test.")
    private @Nullable String cell;

    @Option(
            names = "--channel",
            paramLabel = "NAME",
            description = "Test the cell in this channel. With --cell: load that cell here first.")
    private @Nullable String channel;

    @Option(
            names = "--cell-type",
            paramLabel = "NAME|FILE",
            description = "The cell's type. Registers the cell if it is new.")
    private @Nullable Path cellType;

    @Option(names = "--wait", description = "Wait for the results; exit with 1 unless the run finishes.")
    private boolean waits;

    @Option(
            names = "--priority",
            paramLabel = "N",
            description = "From -100 to 100 (default: 0). A cell's highest runs first.")
    private int priority;

    @Option(names = "--driver", paramLabel = "NAME", description = "Wait for a channel with this kind of instrument.")
    private @Nullable String driver;

    @Option(
            names = "--initial-soc",
            paramLabel = "0..1",
            description = "The SoC that the dry run starts from. Default: as the cell's voltage shows, or 0.5.")
    private @Nullable Double initialSoc;

    @Option(names = "--saved", description = "REGIME names one that is saved in the farm's library.")
    private boolean saved;

    @Option(
            names = "--idempotency-key",
            paramLabel = "TEXT",
            description = "The same submission with the same key again queues no second run.")
    private String key = UUID.randomUUID().toString();

    @Override
    protected void run(FarmClient client) {
        if (!key.matches("[!-~]{1,200}")) {
            throw new BadInputException("--idempotency-key takes up to 200 ASCII characters, without spaces");
        }
        Map<String, Object> submission = new HashMap<>(
                saved
                        ? Map.of("saved_regime", regime, "parameters", parameters.values())
                        : Map.of("regime", RegimeFiles.load(regime, parameters.values())));
        String cellId = cell != null ? cell : cellInChannel(client);
        if (cellType != null) {
            client.addCell(cellId, NameOrFile.cellType(client, cellType));
        }
        if (cell != null && channel != null) {
            client.load(cell, channel);
        }
        submission.putAll(Map.of("cell", cellId, "priority", priority));
        if (initialSoc != null) {
            submission.put("initial_soc", Shares.require("--initial-soc", initialSoc));
        }
        if (driver != null) {
            submission.put("driver", driver);
        }
        JsonNode answer = client.connection.submit("runs", submission, key);
        long runId = answer.path("id").asLong();
        answer.path("forecast")
                .path("warnings")
                .forEach(warning ->
                        console.warn(ResultsTable.plain(warning.path("message").asText())));
        String submitted = "Submitted run " + runId + ", expected to take "
                + Durations.format(answer.path("forecast").path("duration_s").asDouble()) + ".";
        if (!waits) {
            console.result(client.run(runId), () -> submitted + " Follow it with 'cellfarm status " + runId + "'.");
            return;
        }
        console.say(submitted + " Ctrl-C ends the waiting, not the run.");
        JsonNode run = await(client, runId);
        console.result(run, () -> ResultsTable.detail(run));
        if (!run.path("state").asText().equals(Json.nameOf(RunState.FINISHED))) {
            throw new ExplainedException("run " + runId + " did not finish: " + progress(run));
        }
    }

    private String cellInChannel(FarmClient client) {
        if (channel == null) {
            throw new BadInputException("say which cell to test, with --cell ID or --channel NAME");
        }
        JsonNode found = client.channels().stream()
                .filter(candidate -> candidate.path("name").asText().equals(channel))
                .findFirst()
                .orElseThrow(() ->
                        new BadInputException("there is no channel '" + channel + "'; 'cellfarm status' lists them"));
        if (!found.hasNonNull("cell")) {
            throw new BadInputException("channel " + channel
                    + " holds no cell; name the one in it with --cell ID and, if it is new, --cell-type");
        }
        return found.path("cell").asText();
    }

    private JsonNode await(FarmClient client, long runId) {
        String said = "";
        while (!Thread.currentThread().isInterrupted()) {
            String news;
            try {
                JsonNode run = client.run(runId);
                if (hasEnded(run) && run.path("analysis_pending").asInt() == 0) {
                    return run;
                }
                news = progress(run) + (hasEnded(run) ? "; waiting for an analysis worker" : "");
            } catch (FarmConnection.Unreachable e) {
                // The run goes on while its orchestrator restarts.
                news = "still waiting, but " + e.getMessage();
            }
            if (!news.equals(said)) {
                console.say("Run " + runId + ": " + news);
                said = news;
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
        }
        throw new ExplainedException("interrupted; run " + runId + " goes on");
    }

    private static boolean hasEnded(JsonNode run) {
        return run.hasNonNull("ended_at");
    }

    private static String progress(JsonNode run) {
        String reason = run.path("reason").asText();
        return ResultsTable.plain(run.path("state").asText() + (reason.isEmpty() ? "" : " (" + reason + ")"));
    }
}
