package cellfarm.schema.lot;

/** The runs of a screening. Each must show that the cell can take the next. */
public enum Stage {
    /** No current. Every seating begins with it. */
    VOLTAGE,
    /** A second of 1 kHz, too weak to harm a much smaller cell. */
    PROBE,
    /** The spectrum and the pulse. */
    SCREEN,
    CAPACITY
}
