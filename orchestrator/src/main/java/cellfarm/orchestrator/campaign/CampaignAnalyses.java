package cellfarm.orchestrator.campaign;

import cellfarm.core.campaign.Campaign;
import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.campaign.Checkpoint;
import java.util.List;
import java.util.Map;

/** The numerical work that campaigns need from the analysis module. Any thread may call. */
public interface CampaignAnalyses {
    /** The tests of each cell are in the order of their rounds. The map gives why a cell was withdrawn. */
    CampaignResults results(Campaign campaign, List<Checkpoint> tests, Map<String, String> withdrawn);
}
