package cellfarm.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "stop", description = "End a run, or take it out of the queue.")
final class StopCommand extends ClientCommand {
    @Parameters(paramLabel = "RUN", description = "The run's number.")
    private long runId;

    @Override
    void run(FarmClient client) {
        JsonNode answer = client.stop(runId);
        console.result(answer, () -> switch (answer.path("outcome").asText()) {
            case "cancelled" -> "Run " + runId + " was taken out of the queue.";
            case "already_ended" ->
                "Run " + runId + " had already ended: "
                        + answer.at("/run/state").asText() + ".";
            default -> "Channel " + answer.at("/run/channel").asText() + " accepted the stop of run " + runId + ".";
        });
    }
}
