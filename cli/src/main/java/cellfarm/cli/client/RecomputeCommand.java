package cellfarm.cli.client;

import cellfarm.core.input.BadInputException;
import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "recompute", description = "Analyse a run again from its stored samples.")
final class RecomputeCommand extends ClientCommand {
    @Parameters(arity = "0..1", paramLabel = "RUN", description = "The run's number.")
    private @Nullable Long runId;

    @Option(names = "--parked", description = "Retry the parked jobs of every run instead.")
    private boolean parked;

    @Override
    protected void run(FarmClient client) {
        if (parked == (runId != null)) {
            throw new BadInputException("give either a run's number or --parked");
        }
        JsonNode answer = runId == null ? client.retryParkedJobs() : client.act(runId, "recompute");
        console.result(answer, () -> "Jobs queued again: " + answer.path("jobs").asInt() + ".");
    }
}
