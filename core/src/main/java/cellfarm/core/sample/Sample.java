package cellfarm.core.sample;

/**
 * One reading of an instrument, in counts. Positive current charges.
 *
 * @param timeMicros test time
 * @param temperatureCounts four on the cell, then the heat sink; never changed once in a sample
 */
@SuppressWarnings("ArrayRecordComponent") // A list would box five numbers a thousand times a second.
public record Sample(long timeMicros, int voltageCounts, int currentCounts, int[] temperatureCounts) {
    public static final int CELL_SENSORS = 4;
    public static final int HEAT_SINK = 4;
    public static final int SENSORS = 5;
}
