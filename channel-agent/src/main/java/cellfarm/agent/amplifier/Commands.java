package cellfarm.agent.amplifier;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.core.sample.Calibration;
import java.util.List;

/** Writes the amplifier's command lines, without their line ending. */
final class Commands {
    /** Halt all, delete the list, at once. */
    static final String HALT = "HADI";

    private final Assumptions assumptions;
    private final Calibration calibration;

    Commands(Assumptions assumptions, Calibration calibration) {
        this.assumptions = assumptions;
        this.calibration = calibration;
    }

    String setUp(Ladder ladder, Program.Backstop backstop) {
        return "B" + field(ladder.at1000Hz(), 5) + field(ladder.at100Hz(), 5) + field(ladder.at10Hz(), 5)
                + temperatureLimit(assumptions.heatSinkLimitC()) + temperatureLimit(backstop.maxTemperatureC())
                + voltageLimit(backstop.maxVoltageV()) + voltageLimit(backstop.minVoltageV())
                + field(assumptions.slewRate(), 5) + field(assumptions.integralGain(), 5)
                + field(assumptions.voltageOffsetCounts(), 8) + field(assumptions.currentOffsetCounts(), 8)
                + field(assumptions.controlOffsetCounts(), 8);
    }

    List<String> configurations(Output output) {
        if (!(output instanceof Output.Steps list)) {
            return List.of(configuration(output));
        }
        List<String> lines = list.pulses().stream().map(this::pulse).toList();
        if (lines.isEmpty() || lines.size() > Output.Steps.MOST_PULSES) {
            throw new IllegalArgumentException(lines.size() + " pulses do not make a list for the amplifier");
        }
        return lines;
    }

    private String pulse(Output.Steps.Pulse pulse) {
        return "CCP" + current(pulse.currentA()) + field(pulse.onMillis(), 10) + field(pulse.offMillis(), 10)
                + field(1, 5);
    }

    String configuration(Output output) {
        if (output instanceof Output.Current current) {
            return pulse(new Output.Steps.Pulse(current.currentA(), current.durationMillis(), 0));
        }
        if (output instanceof Output.Voltage hold) {
            // With the end current equal to the limit, the end time starts as soon as the voltage is reached. A lower
            // one might never be reached, and the unit would hold the voltage for ever if the agent died.
            String limit = current(hold.limitCurrentA());
            return (hold.limitCurrentA() >= 0 ? "CCC" : "CCD")
                    + limit
                    + field(calibration.voltage().toCounts(hold.voltageV()), 8)
                    + limit
                    + field(hold.durationMillis(), 7);
        }
        Output.Sine sine = (Output.Sine) output;
        if (sine.biasA() != 0) {
            throw new IllegalArgumentException("one amplifier cannot put a bias under a sine");
        }
        return (sine.frequencyHz() < assumptions.closedLoopBelowHz() ? "CCS" : "COS")
                + field(
                        fullScale(Math.round(
                                sine.amplitudeA() / calibration.current().perCount())),
                        7)
                + field(Math.round(sine.frequencyHz() * 1e6), assumptions.frequencyWidth())
                + field(sine.cycles(), assumptions.sineRepetitionsWidth());
    }

    String start() {
        return "S" + field(assumptions.firstConfiguration(), 4);
    }

    private String current(double currentA) {
        return field(fullScale(calibration.current().toCounts(currentA)), 8);
    }

    private static long fullScale(long counts) {
        return Math.max(-Assumptions.FULL_SCALE_COUNTS, Math.min(Assumptions.FULL_SCALE_COUNTS, counts));
    }

    private String voltageLimit(double voltageV) {
        return field(Math.max(0, fullScale(calibration.voltage().toCounts(voltageV))), 7);
    }

    private String temperatureLimit(double temperatureC) {
        return field(
                Math.min(
                        Assumptions.TEMPERATURE_FULL_SCALE_COUNTS,
                        calibration.temperature().toCounts(temperatureC)),
                4);
    }

    /** A value that overflowed its field would shift all the fields after it, so it is never sent. */
    private static String field(long value, int width) {
        String sign = value < 0 ? "-" : "";
        String digits = Long.toString(Math.abs(value));
        int padding = width - sign.length() - digits.length();
        if (padding < 0) {
            throw new IllegalArgumentException(
                    value + " does not fit the amplifier's field of " + width + " characters");
        }
        return sign + "0".repeat(padding) + digits;
    }
}
