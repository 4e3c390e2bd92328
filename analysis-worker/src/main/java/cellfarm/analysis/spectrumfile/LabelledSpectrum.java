package cellfarm.analysis.spectrumfile;

import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.table.DecimalMark;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * A spectrum with what its table says about it.
 *
 * @param labels by heading as written, each other column that has one value on all of the spectrum's rows; blank
 *     cells are passed over
 * @param line of the spectrum's first row
 */
public record LabelledSpectrum(Spectrum spectrum, Map<String, String> labels, int line, DecimalMark mark) {
    /** Empty when the label is missing or is not a number. */
    public OptionalDouble number(String heading) {
        double value = mark.parse(labels.getOrDefault(heading, ""));
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
