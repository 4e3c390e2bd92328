package cellfarm.orchestrator.lot;
/** The numerical work that lots need from the analysis module. Any thread may call. */
public interface LotAnalyses {}
