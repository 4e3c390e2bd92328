package cellfarm.analysis.learning;

import cellfarm.analysis.model.ModelFormat;
import java.util.List;

/** What was learnt from labelled spectra. As JSON, this is the model file: it holds the examples, and no code. */
public record SpectrumModel(String target, Validation crossValidation, Band band, Blend blend, List<Example> examples) {
    public static final ModelFormat<SpectrumModel> FORMAT =
            new ModelFormat<>("cellfarm-spectrum-model", 1, SpectrumModel.class, "model train");

    /** Fitting grows with the cube of this. */
    static final int MOST_EXAMPLES = 1000;

    public SpectrumModel {
        examples = List.copyOf(examples);
        int width = band.frequenciesHz().size();
        if (examples.size() < 2
                || examples.size() > MOST_EXAMPLES
                || width < Band.LEAST_FREQUENCIES
                || examples.stream()
                        .anyMatch(each -> each.realOhm().length != width || each.imagOhm().length != width)) {
            throw new IllegalArgumentException(
                    "it needs 2 to " + MOST_EXAMPLES + " examples with a value at every frequency");
        }
    }

    public String bandInWords() {
        return band.inWords();
    }
}
