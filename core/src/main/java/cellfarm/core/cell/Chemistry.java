package cellfarm.core.cell;

/** The family of a cell, which decides what charging schemes it tolerates. */
public enum Chemistry {
    LITHIUM_ION,
    NICKEL,
    LEAD_ACID
}
