package cellfarm.core.cell;

import cellfarm.core.input.YamlNode;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;

/** Reads the figures of a data sheet. */
final class Figures {
    private static final double ABSOLUTE_ZERO_C = -273.15;

    private Figures() {}

    /** A magnitude or a temperature, in the dimension's unit. A current may be given as a C-rate. */
    static double read(YamlNode node, Dimension dimension, double capacityAh) {
        Quantity quantity =
                dimension == Dimension.CURRENT ? node.quantity(dimension, Dimension.C_RATE) : node.quantity(dimension);
        double floor = dimension == Dimension.TEMPERATURE ? ABSOLUTE_ZERO_C : 0;
        if (quantity.value() <= floor) {
            throw node.problem("'" + node.text() + "' must be above " + dimension.format(floor) + ".");
        }
        return quantity.dimension() == Dimension.C_RATE ? quantity.value() * capacityAh : quantity.value();
    }

    /** Whether the value passes the bound by more than the rounding of a C-rate. */
    static boolean above(double value, double bound) {
        return value > bound + 1e-12 * Math.abs(bound);
    }
}
