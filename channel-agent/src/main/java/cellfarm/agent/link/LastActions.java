package cellfarm.agent.link;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What must happen at shutdown before the ports close. Our hook and jSerialComm's both wait for it here. */
final class LastActions {
    private static final Logger LOG = LoggerFactory.getLogger(LastActions.class);
    private static final List<Runnable> ACTIONS = new CopyOnWriteArrayList<>();

    private static boolean hasRun;

    static {
        Runtime.getRuntime().addShutdownHook(newHook());
    }

    private LastActions() {}

    static Runnable add(Runnable action) {
        ACTIONS.add(action);
        return () -> ACTIONS.remove(action);
    }

    static Thread newHook() {
        return new Thread(LastActions::runOnce, "before-ports-close");
    }

    private static synchronized void runOnce() {
        if (hasRun) {
            return;
        }
        hasRun = true;
        for (Runnable action : ACTIONS) {
            try {
                action.run();
            } catch (RuntimeException e) {
                LOG.error("A step of shutting down failed", e);
            }
        }
    }
}
