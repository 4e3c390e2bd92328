package cellfarm.core.regime;

/**
 * A quantity in its base unit, or as a multiple of the capacity in Ah: a C-rate, or a share of the charge.
 *
 * @param perCapacity whether the value is such a multiple
 */
public record Amount(double value, boolean perCapacity) {
    public static Amount of(double value) {
        return new Amount(value, false);
    }

    public static Amount ofCapacity(double multiple) {
        return new Amount(multiple, true);
    }

    public double resolve(double capacityAh) {
        return perCapacity ? value * capacityAh : value;
    }
}
