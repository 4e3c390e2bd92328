package cellfarm.analysis.cycler;

import cellfarm.core.sample.Totals;

/**
 * One row of a cycler's file, in SI units. Positive current charges.
 *
 * @param timeS test time, which never falls
 * @param temperatureC of the cell; NaN where the file has none
 * @param totals since the first row: by the instrument's counters where there are any, which also count what was not
 *     logged, and otherwise by integration
 * @param cycle never falls
 * @param step counted from 1 through the file
 */
public record Point(
        double timeS, double voltageV, double currentA, double temperatureC, Totals totals, int cycle, int step) {
    static boolean isTemperature(double valueC) {
        return valueC > -100 && valueC < 200;
    }
}
