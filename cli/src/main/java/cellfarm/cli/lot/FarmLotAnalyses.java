package cellfarm.cli.lot;

import cellfarm.orchestrator.lot.LotAnalyses;

/** Gives the orchestrator the numerical work of lots. */
public final class FarmLotAnalyses implements LotAnalyses {}
