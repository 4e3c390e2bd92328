package cellfarm.cli.campaign;

import cellfarm.orchestrator.campaign.CampaignAnalyses;

/** Gives the orchestrator the numerical work of campaigns. */
public final class FarmCampaignAnalyses implements CampaignAnalyses {}
