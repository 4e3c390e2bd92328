package cellfarm.orchestrator.campaign;

import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.chore.Chore;
import java.time.Duration;

/** Ageing campaigns. */
public final class CampaignChore implements Chore {
    public CampaignChore(Farm farm) {}

    @Override
    public String name() {
        return "campaigns";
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
