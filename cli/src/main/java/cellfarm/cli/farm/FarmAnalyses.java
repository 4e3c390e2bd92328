package cellfarm.cli.farm;

import cellfarm.analysis.importing.Uploads;
import cellfarm.analysis.learning.SpectrumModel;
import cellfarm.analysis.soc.EquivalentCell;
import cellfarm.cli.campaign.FarmCampaignAnalyses;
import cellfarm.cli.console.FarmConsoleAnalyses;
import cellfarm.cli.dryrun.DryRun;
import cellfarm.cli.lot.FarmLotAnalyses;
import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Capabilities;
import cellfarm.core.regime.Forecast;
import cellfarm.core.regime.RegimeSource;
import cellfarm.orchestrator.api.Analyses;
import cellfarm.orchestrator.api.ConsoleAnalyses;
import cellfarm.orchestrator.campaign.CampaignAnalyses;
import cellfarm.orchestrator.lot.LotAnalyses;
import cellfarm.schema.Database;
import cellfarm.schema.history.Models;
import cellfarm.schema.ingest.Upload;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Gives the orchestrator the work of the modules that it cannot see. */
public final class FarmAnalyses implements Analyses {
    @Override
    public ConsoleAnalyses console() {
        return new FarmConsoleAnalyses();
    }

    @Override
    public CampaignAnalyses campaigns() {
        return new FarmCampaignAnalyses();
    }

    @Override
    public LotAnalyses lots() {
        return new FarmLotAnalyses();
    }

    @Override
    public Forecast check(RegimeSource source, CellType type, @Nullable Capabilities channel, double initialSoc) {
        return DryRun.check(source, type, channel, initialSoc);
    }

    @Override
    public Upload.Outcome store(Database database, Upload upload, DoubleConsumer progress) {
        return Uploads.store(database, upload, progress);
    }

    @Override
    public String targetOf(String fileName, String model, CellType type) {
        if (!EquivalentCell.FORMAT.names(model)) {
            String target = SpectrumModel.FORMAT.read(fileName, model).target();
            return target.equals(Models.CELL) ? "cell label" : target;
        }
        EquivalentCell cell = EquivalentCell.FORMAT.read(fileName, model);
        if (Math.abs(Math.log(cell.capacityAh() / type.capacityAh())) > 0.5
                || Math.abs(cell.restedVoltageV(0.5) / type.ocv().voltageAtV(0.5) - 1) > 0.08) {
            throw new BadInputException(
                    fileName,
                    0,
                    String.format(
                            Locale.ROOT,
                            "it models a cell of %.3g Ah at %.2f V, which is no %s",
                            cell.capacityAh(),
                            cell.restedVoltageV(0.5),
                            type.name()));
        }
        return Models.CELL;
    }
}
