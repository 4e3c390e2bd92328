package cellfarm.cli.client;

import cellfarm.core.input.ExplainedException;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "estop",
        description = "Halt a channel, or the whole farm, at once.",
        footer = "Runs are paused and channels latched. Go on with 'cellfarm clear', then 'cellfarm resume'.")
final class EstopCommand extends ClientCommand {
    @Parameters(arity = "0..1", paramLabel = "CHANNEL", description = "Default: every channel.")
    private @Nullable String channel;

    @Override
    protected void run(FarmClient client) {
        JsonNode answer = client.estop(channel);
        console.result(answer, () -> describe(answer));
        if (!answer.path("unconfirmed").isEmpty()) {
            throw new ExplainedException("not every halt is confirmed; switch those instruments off by hand");
        }
        if (!answer.path("rack_listed").asBoolean()) {
            throw new ExplainedException(
                    "the database did not list the rack; switch off by hand any channel that is not named as halted");
        }
    }

    private static String describe(JsonNode answer) {
        List<String> halted =
                answer.path("halted").valueStream().map(JsonNode::asText).toList();
        List<String> lines = new ArrayList<>();
        lines.add(
                halted.isEmpty() ? "No channel was halted." : "Halted and latched: " + String.join(", ", halted) + ".");
        for (JsonNode missed : answer.path("unconfirmed")) {
            lines.add(
                    ResultsTable.plain("NOT CONFIRMED " + missed.path("channel").asText() + ": "
                            + missed.path("reason").asText()));
        }
        return String.join(System.lineSeparator(), lines);
    }
}
