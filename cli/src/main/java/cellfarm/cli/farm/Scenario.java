package cellfarm.cli.farm;

import cellfarm.cli.terminal.Console;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What the demo shows. */
public interface Scenario {
    /** The demo's options, each null where the user left it to the scenario. A speed may be infinite. */
    record Stage(
            Lifecycle lifecycle,
            Console console,
            DataFolder data,
            int port,
            @Nullable Integer channels,
            @Nullable Double speed,
            @Nullable Path exportFolder,
            boolean exitWhenDone) {
        public Parts parts() {
            return new Parts(lifecycle, console);
        }

        /** Keeps the console open until Ctrl-C, unless the demo is to exit when done. */
        public void linger(Parts.Orchestrator orchestrator) throws InterruptedException {
            if (!exitWhenDone) {
                console.say("The farm stays up until Ctrl-C: " + orchestrator.signInLink());
                console.say("In another terminal, try: cellfarm status --data " + data.root());
                lifecycle.awaitSignal();
            }
        }
    }

    /** Starts its farm, plays to the end and returns the exit status. */
    int play(Stage stage) throws InterruptedException;
}
