package cellfarm.simulator.sourcemeter;

import cellfarm.simulator.cell.SimulatedCell;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** The source, the meter and the cell between them, through simulated time. */
final class Analogue {
    private static final double MAINS_HZ = 50;
    private static final double LEADS_OHM = 0.05;
    private static final double NOISE_V = 30e-6;
    private static final double NOISE_OF_RANGE = 5e-6;
    /** The source is less exact than the meter. These are inside the specification. */
    private static final double SOURCE_ERROR_V = 0.0015;

    private static final double LIMIT_ERROR_OF_RANGE = 0.001;
    private static final double SOURCE_STEP_OF_RANGE = 2.5e-5;
    /** In the normal and zero output-off states. */
    private static final double OFF_LIMIT_OF_RANGE = 0.005;
    /** The unit counts 1,024 ticks a second, and calls each a millisecond. */
    private static final double STAMP_S_PER_S = 1.024;

    private static final double OVERFLOW = 9.9e37;
    private static final double NOT_MEASURED = 9.91e37;

    final Set<MeterFault> faults = EnumSet.noneOf(MeterFault.class);
    Settings settings = new Settings();
    MeterError error = MeterError.NONE;
    long nowMicros;
    long stampOriginMicros;

    private final SimulatedCell cell;
    private final SplittableRandom random;
    private String lastReading = "";

    Analogue(SimulatedCell cell, long seed) {
        this.cell = cell;
        random = new SplittableRandom(seed);
    }

    void pass(long micros) {
        if (micros <= 0) {
            return;
        }
        double durationS = micros / 1e6;
        nowMicros += micros;
        if (faults.contains(MeterFault.OPEN_POWER_LEAD) || faults.contains(MeterFault.SHORTED_LEADS)) {
            cell.advanceAtCurrent(0, durationS);
        } else if (!settings.isOn) {
            passOff(durationS);
        } else if (settings.source.equals("CURR")) {
            boolean free = cell.voltageV() < settings.limitV;
            // With the cell above the voltage limit, the unit draws all that it can.
            cell.advanceAtCurrent(free ? settings.levelA : -Ranges.REACH, durationS);
        } else if (faults.contains(MeterFault.OPEN_SENSE_LEAD)) {
            cell.advanceAtCurrent(Math.signum(settings.levelV) * limitA(), durationS);
        } else {
            cell.advanceAtVoltage(sourceV(), limitA(), durationS);
        }
    }

    /** Takes the time of a measurement, and gives the elements asked for. */
    String read() {
        long eachMicros = Math.round(1e6 * settings.powerLineCycles / MAINS_HZ) * (settings.zeroesItself ? 3 : 1);
        pass(Math.round(1e6 * settings.delayS) + eachMicros / 2);
        double voltageV = sensedV() * error.voltageGain() + error.voltageOffsetV() + NOISE_V * noise();
        pass(eachMicros * Math.max(0, settings.measured.size() - 1));
        double rangeA = settings.senseRangeIsAutomatic ? settings.limitRangeA : settings.senseRangeA;
        double currentA =
                cell.currentA() * error.currentGain() + error.currentOffsetA() + NOISE_OF_RANGE * rangeA * noise();
        boolean sourcesVoltage = settings.source.equals("VOLT");
        boolean overflows = sourcesVoltage && Math.abs(voltageV) > Ranges.REACH * settings.sourceRangeV;
        int status = status(overflows);
        pass(eachMicros / 2);
        if (faults.contains(MeterFault.FROZEN) && !lastReading.isEmpty()) {
            return lastReading;
        }
        List<String> fields = new ArrayList<>();
        field(
                fields,
                "VOLT",
                settings.measured.contains("VOLT")
                        ? overflows ? OVERFLOW : voltageV
                        : sourcesVoltage ? settings.levelV : NOT_MEASURED);
        field(
                fields,
                "CURR",
                settings.measured.contains("CURR") ? currentA : sourcesVoltage ? NOT_MEASURED : settings.levelA);
        field(fields, "RES", NOT_MEASURED);
        field(fields, "TIME", Math.floor((nowMicros - stampOriginMicros) * STAMP_S_PER_S / 1e3) / 1e3 % 100_000);
        field(fields, "STAT", status);
        lastReading = String.join(",", fields);
        return faults.remove(MeterFault.GARBLE_NEXT_READING) ? "#" + lastReading.substring(1) : lastReading;
    }

    /** As in {@code +3.700000E+00}. A formatter would take most of a long simulation's time. */
    static String text(double value) {
        int exponent = value == 0 ? 0 : (int) Math.floor(Math.log10(Math.abs(value) * (1 + 5e-8)));
        String digits = Long.toString(10_000_000
                + Math.min(9_999_999, Math.round(Math.abs(value) * Math.pow(10, 6 - exponent))));
        return (value < 0 ? "-" : "+") + digits.charAt(1) + "." + digits.substring(2) + (exponent < 0 ? "E-" : "E+")
                + (Math.abs(exponent) < 10 ? "0" : "") + Math.abs(exponent);
    }

    private void field(List<String> fields, String element, double value) {
        if (settings.elements.contains(element)) {
            fields.add(text(value));
        }
    }

    private void passOff(double durationS) {
        double leastA = OFF_LIMIT_OF_RANGE * settings.senseRangeA;
        boolean sourcesVoltage = settings.source.equals("VOLT");
        double drainA = switch (settings.offState) {
            case "HIMP" -> 0;
            case "ZERO" -> sourcesVoltage ? settings.effectiveLimitA() : Math.max(leastA, Math.abs(settings.levelA));
            // A voltage limit far below the cell's, which the manual warns of.
            case "GUAR" -> Ranges.REACH;
            default -> sourcesVoltage ? leastA : Ranges.REACH;
        };
        if (drainA == 0) {
            cell.advanceAtCurrent(0, durationS);
        } else {
            cell.advanceAtVoltage(0, drainA, durationS);
        }
    }

    /** It grows as the measurement shortens. */
    private double noise() {
        return random.nextGaussian() / Math.sqrt(settings.powerLineCycles);
    }

    private double sourceV() {
        double stepV = SOURCE_STEP_OF_RANGE * settings.sourceRangeV;
        return Math.min(settings.protectionV, stepV * Math.rint(settings.levelV / stepV) + SOURCE_ERROR_V);
    }

    private double limitA() {
        return settings.effectiveLimitA() + LIMIT_ERROR_OF_RANGE * Math.min(settings.senseRangeA, settings.limitRangeA);
    }

    private double sensedV() {
        if (faults.contains(MeterFault.OPEN_SENSE_LEAD) || faults.contains(MeterFault.SHORTED_LEADS)) {
            return 0;
        }
        return cell.voltageV() + (settings.fourWires ? 0 : LEADS_OHM * cell.currentA());
    }

    private int status(boolean overflows) {
        boolean sourcesVoltage = settings.source.equals("VOLT");
        boolean limited =
                sourcesVoltage ? Math.abs(cell.currentA()) > 0.9999 * limitA() : cell.voltageV() >= settings.limitV;
        boolean byRange = sourcesVoltage && settings.effectiveLimitA() < settings.limitA;
        return bit(0, overflows)
                | bit(2, settings.terminals.equals("FRON"))
                | bit(3, limited && !byRange)
                | bit(4, sourcesVoltage && settings.levelV > settings.protectionV)
                | bit(11, settings.measured.contains("VOLT"))
                | bit(12, settings.measured.contains("CURR"))
                | bit(13, settings.measured.contains("RES"))
                | bit(14, sourcesVoltage)
                | bit(15, !sourcesVoltage)
                | bit(16, limited && byRange)
                | bit(22, settings.fourWires);
    }

    private static int bit(int position, boolean isSet) {
        return isSet ? 1 << position : 0;
    }
}
