package cellfarm.schema.spectra;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a spectrum beyond its points.
 *
 * @param kramersKronig null with too few frequencies to judge
 * @param distortion null when no line was empty
 * @param leadCorrectionId null when the points are as measured
 */
public record Findings(
        String excitation,
        @Nullable Verdict kramersKronig,
        @Nullable Distortion distortion,
        @Nullable Long leadCorrectionId,
        List<Peak> peaks,
        List<Fit> fits) {

    /** The residual is a share of the magnitude. */
    public record Verdict(boolean valid, double maxResidual) {}

    /** Voltage on lines without current, against that on the tones. */
    public record Distortion(double evenPct, double oddPct, double noisePct) {}

    /** A row of spectrum_peaks. */
    public record Peak(double tauS, double resistanceOhm, boolean inBand) {}

    /** A row of spectrum_fits with its parameters. */
    public record Fit(String name, String circuit, double chi2, double rmsResidual, List<Parameter> parameters) {}

    /** A row of spectrum_parameters. */
    public record Parameter(String name, double value, double stderr, boolean determined, String unit) {}
}
