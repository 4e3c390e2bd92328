package cellfarm.orchestrator.storage;

import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.chore.Chore;
import java.time.Duration;

/** Watching the room that the data takes. */
public final class StorageChore implements Chore {
    public StorageChore(Farm farm) {}

    @Override
    public String name() {
        return "storage";
    }

    @Override
    public Duration interval() {
        return Duration.ofSeconds(1);
    }

    @Override
    public boolean step() {
        return false;
    }
}
