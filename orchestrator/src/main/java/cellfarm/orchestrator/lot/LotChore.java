package cellfarm.orchestrator.lot;

import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.chore.Chore;
import java.time.Duration;

/** Screening of incoming cells. */
public final class LotChore implements Chore {
    public LotChore(Farm farm) {}

    @Override
    public String name() {
        return "lots";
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
