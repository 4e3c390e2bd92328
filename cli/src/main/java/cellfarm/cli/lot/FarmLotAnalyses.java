package cellfarm.cli.lot;

import cellfarm.analysis.lot.SerialFile;
import cellfarm.orchestrator.lot.LotAnalyses;

/** Gives the orchestrator the readers of the analysis module. */
public final class FarmLotAnalyses implements LotAnalyses {
    @Override
    public LotAnalyses.Serials readSerials(String fileName, byte[] content, String column, String sheet) {
        SerialFile file = SerialFile.read(fileName, content, column, sheet);
        return new LotAnalyses.Serials(
                fileName,
                file.serials().stream()
                        .map(serial -> new LotAnalyses.Serial(serial.line(), serial.text()))
                        .toList(),
                file.warnings());
    }
}
