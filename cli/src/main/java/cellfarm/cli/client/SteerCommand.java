package cellfarm.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** A command that a run's channel must accept. */
abstract class SteerCommand extends ClientCommand {
    @Parameters(paramLabel = "RUN", description = "The run's number.")
    private long runId;

    private final String action;

    SteerCommand(String action) {
        this.action = action;
    }

    @Override
    protected final void run(FarmClient client) {
        JsonNode answer = client.act(runId, action);
        console.result(
                answer,
                () -> "Channel " + answer.path("channel").asText() + " accepted the " + action + " of run " + runId
                        + ".");
    }

    @Command(name = "pause", description = "Switch a run's output off and keep its place.")
    static final class Pause extends SteerCommand {
        Pause() {
            super("pause");
        }
    }

    @Command(name = "resume", description = "Carry on with a paused run.")
    static final class Resume extends SteerCommand {
        Resume() {
            super("resume");
        }
    }

    @Command(name = "skip", description = "End a run's present step and go on to the next.")
    static final class Skip extends SteerCommand {
        Skip() {
            super("skip");
        }
    }
}
