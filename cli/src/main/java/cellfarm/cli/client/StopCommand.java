package cellfarm.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "stop", description = "End a run, or take it out of the queue.")
final class StopCommand extends ClientCommand {
    @Parameters(paramLabel = "RUN", description = "The run's number.")
    private long runId;

    @Option(
            names = "--abandon",
            description = "Give up a run whose agent or journal is gone for good. This halts nothing.")
    private boolean abandons;

    @Override
    protected void run(FarmClient client) {
        JsonNode answer = client.act(runId, abandons ? "abandon" : "stop");
        console.result(answer, () -> switch (answer.path("outcome").asText()) {
            case "cancelled" -> "Run " + runId + " was taken out of the queue.";
            case "already_ended" ->
                "Run " + runId + " had already ended: "
                        + answer.at("/run/state").asText() + ".";
            case "abandoned" -> "Run " + runId + " is given up. Check by hand that its instrument is off.";
            default -> "Channel " + answer.path("channel").asText() + " accepted the stop of run " + runId + ".";
        });
    }
}
