package cellfarm.agent.safety;

import cellfarm.agent.instrument.Reading;
import cellfarm.core.cell.CellType;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What the channel last knew of its unit and its cell, to tell after an interruption whether they are still there.
 *
 * @param unit the link's identity; empty when it has none
 * @param zeroA what the unit reads with its output off, which differs from one to the next
 * @param soc as counted
 */
public record Fingerprint(String unit, double zeroA, double voltageV, double currentA, double soc) {
    private static final double ZERO_DRIFT_A = 0.008;
    private static final double VOLTAGE_SHARE = 0.015;
    /** A cold or old cell relaxes by more than its type's resistance says. */
    private static final double MOST_RESISTANCES = 2;

    /** Why the unit or the cell seems to be another, or null. Up to {@code unseenAh}, signed, may have moved since. */
    public @Nullable String doubt(String unitNow, Reading atRest, CellType type, double unseenAh) {
        if (!unit.equals(unitNow)) {
            return "another unit seems to be connected: its serial number is '" + unitNow + "', and was '" + unit + "'";
        }
        if (Math.abs(atRest.currentA() - zeroA) > ZERO_DRIFT_A) {
            return "another unit seems to be connected: at zero current it reads " + Words.amperes(atRest.currentA())
                    + ", and read " + Words.amperes(zeroA);
        }
        DoubleSummaryStatistics expectedV = DoubleStream.of(
                        voltageV,
                        voltageV - MOST_RESISTANCES * currentA * type.resistanceOhm(),
                        type.ocv().voltageAtV(soc))
                .summaryStatistics();
        double shiftV = shiftV(type, unseenAh);
        double lowV = expectedV.getMin() + Math.min(0, shiftV) - VOLTAGE_SHARE * voltageV;
        double highV = expectedV.getMax() + Math.max(0, shiftV) + VOLTAGE_SHARE * voltageV;
        return atRest.voltageV() >= lowV && atRest.voltageV() <= highV
                ? null
                : "another cell seems to be connected: it rests at " + Words.volts(atRest.voltageV()) + ", and "
                        + Words.volts(lowV) + " to " + Words.volts(highV) + " was expected";
    }

    /** How a charge would move the cell's rested voltage. */
    public double shiftV(CellType type, double chargeAh) {
        return type.ocv().voltageAtV(soc + chargeAh / type.capacityAh())
                - type.ocv().voltageAtV(soc);
    }
}
