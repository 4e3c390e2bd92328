package cellfarm.simulator.sourcemeter;

/** What can go wrong with a source-measure unit or its leads. */
public enum MeterFault {
    /** Opening, reading and writing throw. The output stays as it is. */
    UNPLUGGED,
    /** Commands still reach the unit, but all that it says is lost. */
    SILENT,
    /** One character of its next reading is spoiled. */
    GARBLE_NEXT_READING,
    /** It repeats its last reading. */
    FROZEN,
    /** The output-enable line is open: the output goes off and cannot be switched on. */
    INTERLOCK_OPEN,
    /** Likewise, because the unit is too hot. */
    OVERHEATED,
    /** No current flows. */
    OPEN_POWER_LEAD,
    /** It senses 0 V, and so drives its full limit towards any higher voltage. */
    OPEN_SENSE_LEAD,
    /** All four leads are joined, away from the cell, as for a calibration's zero. */
    SHORTED_LEADS
}
