package cellfarm.analysis.worker;

import cellfarm.analysis.impedance.ImpedancePoint;
import cellfarm.core.cell.CellType;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.OwnRows;
import cellfarm.schema.results.StepResults;
import cellfarm.schema.results.StoredRun;
import cellfarm.schema.spectra.FindingRows;
import cellfarm.schema.spectra.Findings;
import cellfarm.schema.spectra.ImportedSpectrum;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Concludes from an analyser's spectrum what is concluded from one of the farm's own. */
final class ImportedSpectrumAnalysis {
    private static final String METHOD = "read from an analyser's file";

    private ImportedSpectrumAnalysis() {}

    static StepResults of(
            StoredRun run, EndedStep step, ImportedSpectrum imported, Predictions predictions, Runnable checkIn) {
        CellType cell = run.cellType();
        Conclusions conclusions = Conclusions.from(
                imported.points().stream()
                        .map(point -> new ImpedancePoint(
                                point.frequencyHz(), point.realOhm(), point.imagOhm(), point.sigmaOhm(), 0, false))
                        .toList(),
                cell,
                checkIn);
        StepResults.Spectrum spectrum = new StepResults.Spectrum(
                step.endVoltageV(),
                imported.temperatureC(),
                imported.socPct(),
                imported.points(),
                conclusions.warnings(),
                new StepResults.Provenance(METHOD, 1, step.firstSequence(), step.lastSequence()));
        Findings findings =
                new Findings("imported", conclusions.verdict(), null, null, conclusions.peaks(), conclusions.fits());
        List<OwnRows> rows = new ArrayList<>();
        rows.add(sql -> imported.noteVoltage(sql, run.id(), step.stepCount()));
        rows.add(new FindingRows(run.id(), step.stepCount(), findings, List.of()));
        rows.add(predictions.of(run, step.stepCount(), cell, spectrum));
        // At an unknown SoC it would be compared with spectra that it is not like.
        if (imported.socPct() != null) {
            rows.add(sql -> LifeAnalysis.update(sql, run.id(), cell, Optional.of(step), Optional.empty()));
        }
        return new StepResults(List.of(), Optional.of(spectrum), rows);
    }
}
