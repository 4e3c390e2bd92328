package cellfarm.schema.report;

import cellfarm.core.run.RunState;
import cellfarm.schema.spectra.Findings;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A run and what it says about its cell, as of one moment.
 *
 * @param analysisPending how many of its jobs wait; at 0 the results cover every step that has ended
 * @param analysisFailures why jobs were given up
 * @param indicators the latest of each name
 * @param spectrum the latest, whose points are {@code points} in rising frequency
 */
public record RunReport(
        long id,
        String cell,
        String cellType,
        @Nullable String channel,
        String regime,
        RunState state,
        String reason,
        Instant submittedAt,
        @Nullable Instant startedAt,
        @Nullable Instant endedAt,
        long samples,
        int gaps,
        double testTimeS,
        double chargeAh,
        double dischargeAh,
        double chargeWh,
        double dischargeWh,
        int analysisPending,
        List<String> analysisFailures,
        Map<String, Indicator> indicators,
        @Nullable Spectrum spectrum,
        List<Point> points) {

    /** A result and one standard deviation of it, which hold at the end of a step. */
    public record Indicator(double value, double sigma, int stepCount, String method, int methodVersion) {}

    /** A spectrum's conditions and what was concluded from it, as in {@link Findings}. */
    public record Spectrum(
            int stepCount,
            @Nullable Double voltageV,
            @Nullable Double temperatureC,
            @Nullable Double socPct,
            List<String> warnings,
            String method,
            int methodVersion,
            @Nullable Integer previousStepCount,
            String excitation,
            Findings.@Nullable Verdict kramersKronig,
            Findings.@Nullable Distortion distortion,
            @Nullable Long leadCorrectionId,
            List<Findings.Peak> peaks,
            List<Findings.Fit> fits) {}

    /** The impedance at one frequency, and what has been taken off it for the leads. */
    public record Point(
            double frequencyHz,
            double realOhm,
            double imagOhm,
            double sigmaOhm,
            boolean undersampled,
            double leadRealOhm,
            double leadImagOhm) {}
}
