package cellfarm.analysis.learning;

import cellfarm.analysis.spectrum.Spectrum;
import java.util.DoubleSummaryStatistics;

/** A model made ready for use, which takes about a second. Any thread may use it. */
public final class Predictor {
    private final SpectrumModel model;
    private final Committee committee;
    private final DoubleSummaryStatistics labels;

    /**
     * A value with its 90 % interval.
     *
     * @param reason why the spectrum is out of range; otherwise empty
     */
    public record Prediction(
            String spectrum, double value, double low, double high, boolean outOfRange, String reason) {}

    public Predictor(SpectrumModel model) {
        this.model = model;
        committee = new Committee(model.examples());
        labels = model.examples().stream().mapToDouble(Example::label).summaryStatistics();
    }

    public String target() {
        return model.target();
    }

    public Prediction predict(Spectrum spectrum) {
        Committee.Votes votes = committee.on(model.band().sample(spectrum, "", 0));
        Blend blend = model.blend();
        String reason = "";
        if (!model.band().isCoveredBy(spectrum)) {
            reason = "it does not cover " + model.band().inWords();
        } else if (!(votes.distance() <= blend.farthest())) {
            reason = "it is unlike every training spectrum";
        }
        double value = blend.value(votes);
        if (reason.isEmpty()) {
            return new Prediction(
                    spectrum.name(), value, value - blend.halfWidth(votes), value + blend.halfWidth(votes), false, "");
        }
        // The calibration says nothing here, so the interval claims no more than the labels did.
        double held =
                Double.isNaN(value) ? labels.getAverage() : Math.max(labels.getMin(), Math.min(labels.getMax(), value));
        return new Prediction(
                spectrum.name(),
                held,
                labels.getMin() - blend.halfWidth(),
                labels.getMax() + blend.halfWidth(),
                true,
                reason);
    }
}
