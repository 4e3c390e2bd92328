package cellfarm.simulator.bench;

/** What can go wrong between a unit and its host. The unit itself plays on through all of them. */
public enum UnitFault {
    /** Opening, reading and writing throw. After the repair, the link has to be opened again. */
    UNPLUGGED,
    /** Commands still reach the unit, but all that it says is lost. */
    SILENT,
    /** One character of the unit's next line, of whatever kind, is spoiled. */
    GARBLE_NEXT_LINE,
    /** The unit's next line, of whatever kind, is lost. */
    DROP_NEXT_LINE
}
