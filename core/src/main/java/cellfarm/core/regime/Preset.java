package cellfarm.core.regime;

import cellfarm.core.cell.CellType;

/**
 * A voltage that is held before each tone of a sweep, until the current has died away.
 *
 * @param level a voltage, or a state of charge from 0 to 1 whose rested voltage is meant
 */
public record Preset(double level, boolean isSoc, Amount endCurrent, double longestS) {
    public double voltageV(CellType cell) {
        return isSoc ? cell.ocv().voltageAtV(level) : level;
    }
}
