package cellfarm.core.regime;

import java.util.Map;

/**
 * How strongly an excitation drives the cell, beyond its written amplitude.
 *
 * @param responseV the peak voltage that each tone should stay just under, which makes the written amplitude a
 *     ceiling; 0 to play that amplitude
 * @param swingShare the share of the capacity that the charge may move, to which amplitudes are lowered; 0 for none
 * @param bias a signed current beneath the signal
 * @param knownOhmByHz magnitudes from an earlier spectrum
 */
public record Drive(double responseV, double swingShare, Amount bias, Map<Double, Double> knownOhmByHz) {
    public static final Drive AS_WRITTEN = forResponse(0);
    /** No excitation moves more than this share of the capacity. */
    public static final double MOST_SWING_SHARE = 0.1;
    /** The ceiling of an amplitude that is chosen for its response, when none is written. */
    public static final Amount USUAL_CEILING = Amount.ofCapacity(0.5);

    public Drive {
        knownOhmByHz = Map.copyOf(knownOhmByHz);
    }

    public static Drive forResponse(double responseV) {
        return new Drive(responseV, 0, Amount.of(0), Map.of());
    }

    /** Whether the amplitude is lowered to whatever the cell, the channel and the swing allow. */
    public boolean adapts() {
        return responseV > 0 || swingShare > 0;
    }

    public double mostSwingAs(double capacityAh) {
        return (swingShare > 0 ? swingShare : MOST_SWING_SHARE) * capacityAh * 3600;
    }
}
