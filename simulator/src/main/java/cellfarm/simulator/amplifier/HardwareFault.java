package cellfarm.simulator.amplifier;

/** What can break in a unit or in its leads. The firmware goes on as if nothing had. */
public enum HardwareFault {
    /** The output stage gives half of what it is told. */
    WEAK_OUTPUT,
    /** The output stage gives half as much again as it is told. */
    STRONG_OUTPUT,
    /** The output stage keeps its present current, whatever it is told. */
    STUCK_OUTPUT,
    /** No current flows. */
    OPEN_POWER_LEAD,
    /** The voltage reads zero. */
    OPEN_SENSE_LEAD,
    /** The voltage reads negative. */
    REVERSED_CELL,
    /** The data lines repeat one voltage. */
    FROZEN_VOLTAGE,
    /** The data lines repeat one current. */
    FROZEN_CURRENT,
    /** The first temperature sensor on the cell repeats one value. */
    FROZEN_TEMPERATURE,
    /** The first temperature sensor on the cell is shorted, and reads absolute zero. */
    LOST_TEMPERATURE
}
