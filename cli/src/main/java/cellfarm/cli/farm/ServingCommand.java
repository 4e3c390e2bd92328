package cellfarm.cli.farm;

import cellfarm.cli.terminal.Console;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;

/** A command that starts parts of a farm and, however it ends, closes them in order. */
public abstract class ServingCommand implements Callable<Integer> {
    private static final int INTERRUPTED = 130;

    @Mixin
    protected Console console = new Console();

    /** Starts the parts and returns the exit status once there is no more to do. */
    protected abstract int serve(Lifecycle lifecycle) throws InterruptedException;

    @Override
    public final Integer call() {
        try (Lifecycle lifecycle = new Lifecycle(console)) {
            try {
                return serve(lifecycle);
            } catch (InterruptedException askedToStop) {
                return INTERRUPTED;
            } catch (RuntimeException e) {
                if (lifecycle.isSignalled()) {
                    return INTERRUPTED;
                }
                throw e;
            }
        }
    }
}
