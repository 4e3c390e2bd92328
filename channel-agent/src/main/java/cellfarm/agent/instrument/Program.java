package cellfarm.agent.instrument;

import cellfarm.core.cell.Limits;

/**
 * An output, with how to sample it and the limits that the instrument enforces by itself.
 *
 * @param sampleRateHz the least rate wanted throughout
 * @param fastStart whether the first seconds are sampled as fast as the instrument can, to catch a step's response
 */
public record Program(Output output, double sampleRateHz, boolean fastStart, Backstop backstop) {
    /**
     * The instrument's own limits. They act when the agent cannot.
     *
     * @param stepMinV just past the voltage at which the step ends, or infinite; likewise {@code stepMaxV}
     */
    public record Backstop(
            double minVoltageV, double maxVoltageV, double maxTemperatureC, double stepMinV, double stepMaxV) {
        /** For measuring at zero current, which must work whatever state the cell is in. */
        public static final Backstop WIDE_OPEN = new Backstop(0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

        // Just outside the agent's limits, so that the agent acts first and can say why.
        private static final double MARGIN_V = 0.01;
        private static final double MARGIN_K = 1;

        public Backstop(double minVoltageV, double maxVoltageV, double maxTemperatureC) {
            this(minVoltageV, maxVoltageV, maxTemperatureC, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        }

        /** For a step that ends on leaving these voltages. */
        public Backstop endingAt(double lowV, double highV) {
            return new Backstop(minVoltageV, maxVoltageV, maxTemperatureC, lowV - MARGIN_V, highV + MARGIN_V);
        }

        public boolean endsAt(double voltageV) {
            return voltageV <= stepMinV + MARGIN_V || voltageV >= stepMaxV - MARGIN_V;
        }

        public static Backstop behind(Limits limits) {
            return new Backstop(
                    limits.minVoltageV() - MARGIN_V,
                    limits.maxVoltageV() + MARGIN_V,
                    limits.maxTemperatureC() + MARGIN_K);
        }
    }
}
