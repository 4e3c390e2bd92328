package cellfarm.simulator.cell;

/** A way for a simulated cell to go wrong. Once begun, it never stops. */
public enum CellFault {
    /** Internal heat warms the cell by 3 K a minute. */
    OVERHEAT(3.0 / 60),
    /** The voltage creeps up by 2 mV a second, whatever the current. */
    OVERVOLT(0.002);

    private final double risePerS;

    CellFault(double risePerS) {
        this.risePerS = risePerS;
    }

    /** Kelvin or volts gained so long after the fault began; nothing before. */
    double riseAfter(double elapsedS) {
        return elapsedS > 0 ? risePerS * elapsedS : 0;
    }
}
