package cellfarm.orchestrator.chamber;

import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.chore.Chore;
import java.time.Duration;

/** Temperature chambers. */
public final class ChamberChore implements Chore {
    public ChamberChore(Farm farm) {}

    @Override
    public String name() {
        return "chambers";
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
