package cellfarm.orchestrator.campaign;
/** The numerical work that campaigns need from the analysis module. Any thread may call. */
public interface CampaignAnalyses {}
