package cellfarm.agent.keithley;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.core.sample.Calibration;

/** Chooses the source's voltage and limit for a program, from the readings so far. */
final class Regulator {
    /** More than the source and the meter can differ by: on the 20 V range, about 9 mV at 15 V. */
    private static final double MARGIN_V = 0.01;

    private static final double MOST_TRIM_V = 0.015;
    /** The source moves in steps of 0.5 mV. */
    private static final double CLOSE_ENOUGH_V = 0.0004;

    private final Commands commands;
    private final Calibration calibration;
    private double lastV;
    /** What the source must be told beyond a voltage for the calibrated meter to read that voltage. */
    private double trimV;

    Regulator(Commands commands, Calibration calibration) {
        this.commands = commands;
        this.calibration = calibration;
    }

    void note(Measured measured) {
        lastV = calibration.voltage().toUnits(measured.asSample(0).voltageCounts());
    }

    /** Takes a reading of a hold. */
    void trim(Output.Voltage hold, Measured measured) {
        double errorV = hold.voltageV() - lastV;
        if (!measured.isLimitedByCurrent() && Math.abs(errorV) > CLOSE_ENOUGH_V) {
            trimV = Math.max(-MOST_TRIM_V, Math.min(MOST_TRIM_V, trimV + errorV));
        }
    }

    /** The commands for the program's level from a moment on. */
    String level(Program program, Timetable timetable, long atMicros) {
        Program.Backstop bounds = program.backstop();
        if (program.output() instanceof Output.Voltage hold) {
            return commands.level(
                    Math.max(bounds.minVoltageV(), Math.min(bounds.maxVoltageV(), hold.voltageV() + trimV)),
                    hold.peakCurrentA());
        }
        double currentA = timetable.currentA(atMicros);
        // A source on the wrong side of the cell's voltage would drive the current backwards.
        double towardsV = currentA > 0
                ? Math.min(bounds.maxVoltageV(), Math.max(bounds.stepMaxV(), lastV + MARGIN_V))
                : Math.max(bounds.minVoltageV(), Math.min(bounds.stepMinV(), lastV - MARGIN_V));
        return commands.level(towardsV, Math.abs(currentA));
    }
}
