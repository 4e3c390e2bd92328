package cellfarm.schema.results;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All that holds at the end of one step. */
public record StepResults(List<Indicator> indicators, Optional<Spectrum> spectrum, List<OwnRows> ownRows) {
    public static final StepResults NONE = new StepResults(List.of(), Optional.empty(), List.of());

    /** How a result was computed, and from which of the run's records. */
    public record Provenance(String method, int methodVersion, long firstSequence, long lastSequence) {}

    /** A row of indicators. */
    public record Indicator(String name, double value, double sigma, Provenance provenance) {}

    /** A row of spectra with its points. */
    public record Spectrum(
            double voltageV,
            @Nullable Double temperatureC,
            @Nullable Double socPct,
            List<Point> points,
            List<String> warnings,
            Provenance provenance) {}

    /** A row of spectrum_points. */
    public record Point(double frequencyHz, double realOhm, double imagOhm, double sigmaOhm, boolean undersampled) {}
}
