package cellfarm.agent.keithley;

import java.util.List;
import java.util.Locale;

/**
 * The unit's commands, and the level that they have set. It is always a voltage source with a limit on the current, as
 * its manual advises for batteries: the limit is the wanted current, and the voltage is the furthest that the cell may
 * go. So both are bounded in the unit itself, whatever becomes of the agent.
 */
final class Commands {
    static final String HIGH_IMPEDANCE = ":OUTP:SMOD HIMP";
    static final String OFF = ":OUTP OFF";
    static final String ON = ":OUTP ON";
    static final String IS_ON = ":OUTP?";
    static final String READ = ":READ?";
    static final String SETTINGS = ":OUTP:SMOD?;:SYST:RSEN?;:SOUR:FUNC?;:SENS:CURR:PROT?;:SOUR:VOLT?";

    /** A limit cannot be zero. This one stands for it: 0.07 mAh a month. */
    static final double PARKED_A = 1e-7;

    private final KeithleyDriver driver;
    private double voltageV;
    private double limitA = PARKED_A;

    /** How readings are taken. Zeroing at each triples its time, so the faster ones are zeroed before each program. */
    enum Pace {
        SLOW(":SENS:CURR:NPLC 1;:SYST:AZER ON"),
        FAST(":SENS:CURR:NPLC 1;:SYST:AZER OFF;:SYST:AZER ONCE"),
        /** For lists. The analysis takes the voltage to be read at the very end of its level, which a whole mains cycle is not. */
        BRIEF(":SENS:CURR:NPLC 0.1;:SYST:AZER OFF;:SYST:AZER ONCE");

        final String message;

        Pace(String message) {
            this.message = message;
        }
    }

    Commands(KeithleyDriver driver) {
        this.driver = driver;
    }

    /** Everything that a reading depends on, for an output that is off. *RST would undo the high-impedance state. */
    List<String> setUp() {
        voltageV = 0;
        limitA = PARKED_A;
        return List.of(
                HIGH_IMPEDANCE + ";" + OFF + ";:SOUR:CLE:AUTO OFF;:ROUT:TERM "
                        + (driver.rearTerminals() ? "REAR" : "FRON"),
                ":SENS:FUNC:CONC ON;:SENS:FUNC:OFF \"RES\";:SENS:FUNC \"VOLT\",\"CURR\"",
                ":SOUR:FUNC VOLT;:SOUR:VOLT:MODE FIX;:SOUR:VOLT 0;:SOUR:DEL 0",
                lowerLimit(PARKED_A),
                ":SOUR:VOLT:RANG " + Math.round(driver.model().rangeV) + ";:SOUR:VOLT:PROT 20;:SYST:RSEN ON",
                ":SENS:AVER OFF;:FORM:DATA ASC;:FORM:ELEM VOLT,CURR,TIME,STAT",
                ":ARM:COUN 1;:ARM:SOUR IMM;:TRIG:COUN 1;:TRIG:SOUR IMM;:TRIG:DEL 0");
    }

    /** Whether the answer to {@link #SETTINGS} is that of a unit just set up. */
    static boolean isSetUp(String answer) {
        String[] parts = answer.split(";", -1);
        return parts.length == 5
                && parts[0].startsWith("HIMP")
                && parts[1].equals("1")
                && parts[2].startsWith("VOLT")
                && Math.abs(Measured.number(parts[3])) <= 2 * PARKED_A
                && Measured.number(parts[4]) == 0;
    }

    String park() {
        return level(voltageV, 0);
    }

    /** Goes to a level, never by way of more current in either direction. Empty when it is already set. */
    String level(double wantedV, double magnitudeA) {
        double newV = Math.max(0, Math.min(driver.model().maxVoltageV() + 0.05, wantedV));
        double newA = Math.max(PARKED_A, Math.min(driver.model().maxCurrentA, magnitudeA));
        String voltage = newV == voltageV ? "" : String.format(Locale.ROOT, ":SOUR:VOLT %.4f", newV);
        String message =
                newA < limitA ? join(lowerLimit(newA), voltage) : join(voltage, newA > limitA ? raiseLimit(newA) : "");
        voltageV = newV;
        limitA = newA;
        return message;
    }

    static String join(String first, String second) {
        return first.isEmpty() || second.isEmpty() ? first + second : first + ";" + second;
    }

    // The measuring range may not lie above the limit's range, nor the limit far below the measuring range.
    private static String lowerLimit(double limitA) {
        return String.format(Locale.ROOT, ":SENS:CURR:RANG %1$.4E;PROT %1$.4E", limitA);
    }

    private static String raiseLimit(double limitA) {
        return String.format(Locale.ROOT, ":SENS:CURR:PROT %1$.4E;RANG %1$.4E", limitA);
    }
}
