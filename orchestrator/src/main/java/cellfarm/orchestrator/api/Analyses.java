package cellfarm.orchestrator.api;

import cellfarm.core.cell.CellType;
import cellfarm.core.regime.DryRunner;
import cellfarm.orchestrator.campaign.CampaignAnalyses;
import cellfarm.orchestrator.lot.LotAnalyses;
import cellfarm.schema.Database;
import cellfarm.schema.ingest.Upload;
import java.util.function.DoubleConsumer;

/** The work of other modules that the API offers. Any thread may call, and each call may block. */
public interface Analyses extends DryRunner {
    /** Throws {@link BadInputException}, and then has stored nothing. Progress runs from 0 to 1. */
    Upload.Outcome store(Database database, Upload upload, DoubleConsumer progress);

    /** What a model file is for: {@link Models#CELL}, or the name of what it predicts. Throws {@link BadInputException}. */
    String targetOf(String fileName, String model, CellType type);

    CampaignAnalyses campaigns();

    LotAnalyses lots();

    ConsoleAnalyses console();
}
