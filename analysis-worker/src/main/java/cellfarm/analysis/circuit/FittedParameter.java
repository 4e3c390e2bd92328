package cellfarm.analysis.circuit;

/**
 * One parameter of a fit.
 *
 * @param stderr the standard error, from the scatter about the fit; finite, but only a sign of ignorance when the
 *     parameter is not determined
 * @param determined false when half or twice the value would fit about as well, or a bound holds it
 * @param unit empty for an exponent
 * @param fixed whether the user gave the value, which then counts as determined
 */
public record FittedParameter(
        String name, double value, double stderr, boolean determined, String unit, boolean fixed) {}
