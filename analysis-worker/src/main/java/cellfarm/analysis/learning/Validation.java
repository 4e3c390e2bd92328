package cellfarm.analysis.learning;

/**
 * How a model did on groups that had no part in its fitting, weighting or calibration.
 *
 * @param coverage90 the share of true values inside the 90 % intervals
 * @param baselineRmse the error of always answering the mean label
 */
public record Validation(
        double rmse,

        @com.fasterxml.jackson.annotation.JsonProperty("coverage_90")
        double coverage90,

        double meanWidth,
        double worstGroupRmse,
        double baselineRmse,
        int folds,
        int groups,
        int spectra) {}
