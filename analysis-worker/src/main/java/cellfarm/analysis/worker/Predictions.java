package cellfarm.analysis.worker;

import cellfarm.analysis.learning.Predictor;
import cellfarm.analysis.learning.SpectrumModel;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import cellfarm.core.cell.CellType;
import cellfarm.schema.history.Models;
import cellfarm.schema.results.OwnRows;
import cellfarm.schema.results.StepResults;
import cellfarm.schema.results.StoredRun;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Applies a cell type's trained models to its new spectra. One thread calls. */
final class Predictions {
    private static final int REMEMBERED = 16;

    /** Making one ready takes about a second. */
    private final Map<Long, Predictor> ready = new HashMap<>();

    OwnRows of(StoredRun run, int stepCount, CellType cell, StepResults.Spectrum stored) {
        List<SpectrumPoint> points = stored.points().stream()
                .filter(point -> Math.hypot(point.realOhm(), point.imagOhm()) > 0)
                .map(point -> new SpectrumPoint(point.frequencyHz(), point.realOhm(), point.imagOhm()))
                .toList();
        List<Models.Prediction> predictions = new ArrayList<>();
        for (Models.Entry model : run.read(sql -> Models.inForce(sql, cell.name()))) {
            if (!model.target().equals(Models.CELL) && points.size() > 1) {
                Predictor.Prediction found = predictor(run, model.id()).predict(new Spectrum(cell.name(), points));
                predictions.add(new Models.Prediction(
                        model.target(),
                        model.id(),
                        found.value(),
                        found.low(),
                        found.high(),
                        found.outOfRange(),
                        found.reason()));
            }
        }
        return sql -> predictions.forEach(prediction -> Models.add(sql, run.id(), stepCount, prediction));
    }

    private Predictor predictor(StoredRun run, long modelId) {
        if (ready.size() > REMEMBERED) {
            ready.clear();
        }
        return ready.computeIfAbsent(
                modelId,
                id -> new Predictor(SpectrumModel.FORMAT.read("model " + id, run.read(sql -> Models.text(sql, id)))));
    }
}
