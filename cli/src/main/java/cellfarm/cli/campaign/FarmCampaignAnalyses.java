package cellfarm.cli.campaign;

import cellfarm.analysis.campaign.CampaignAnalysis;
import cellfarm.core.campaign.Campaign;
import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.campaign.Checkpoint;
import cellfarm.orchestrator.campaign.CampaignAnalyses;
import java.util.List;
import java.util.Map;

/** Gives the orchestrator the numerical work of campaigns. */
public final class FarmCampaignAnalyses implements CampaignAnalyses {
    @Override
    public CampaignResults results(Campaign campaign, List<Checkpoint> tests, Map<String, String> withdrawn) {
        return CampaignAnalysis.of(campaign, tests, withdrawn);
    }
}
