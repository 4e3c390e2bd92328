package cellfarm.agent.safety;

import cellfarm.agent.instrument.Reading;
import cellfarm.core.cell.Limits;
import org.jspecify.annotations.Nullable;

/** Holds every reading against a cell's voltage, current and temperature limits. */
public final class LimitWatch {
    /** Well above an instrument's noise and offset; a smaller current counts as none. */
    public static final double NO_CURRENT_A = 0.02;

    // A regime may ask for exactly the limit, and the measured current is a little off either way.
    private static final double CURRENT_TOLERANCE = 1.02;

    private static final double NOISE_V = 0.0005;

    private final Limits limits;
    private long aboveContinuousMicros;

    public LimitWatch(Limits limits) {
        this.limits = limits;
    }

    /** The limit that a reading breaks, or null. It came {@code sinceLastMicros} after the one before. */
    public @Nullable String check(Reading reading, long sinceLastMicros) {
        return check(reading, sinceLastMicros, 0);
    }

    /** The same, for a step that may take the voltage this far past a limit in ending or holding there. */
    @Nullable
    String check(Reading reading, long sinceLastMicros, double allowanceV) {
        String broken = voltage(reading.voltageV(), Math.max(NOISE_V, allowanceV));
        broken = broken != null ? broken : current(reading.currentA(), sinceLastMicros);
        return broken != null ? broken : temperature(reading);
    }

    private @Nullable String voltage(double voltageV, double toleranceV) {
        if (voltageV > limits.maxVoltageV() + toleranceV) {
            return "over-voltage: " + Words.volts(voltageV) + " is above the limit of "
                    + Words.volts(limits.maxVoltageV());
        }
        if (voltageV < limits.minVoltageV() - toleranceV) {
            return "under-voltage: " + Words.volts(voltageV) + " is below the limit of "
                    + Words.volts(limits.minVoltageV());
        }
        return null;
    }

    private @Nullable String current(double currentA, long sinceLastMicros) {
        double continuousA = currentA >= 0 ? limits.maxChargeCurrentA() : limits.maxDischargeCurrentA();
        double pulseA = currentA >= 0 ? limits.pulseChargeCurrentA() : limits.pulseDischargeCurrentA();
        aboveContinuousMicros = exceeds(currentA, continuousA) ? aboveContinuousMicros + sinceLastMicros : 0;
        if (exceeds(currentA, pulseA)) {
            return "over-current: " + Words.amperes(currentA) + " is beyond the limit of " + Words.amperes(pulseA);
        }
        if (aboveContinuousMicros > CURRENT_TOLERANCE * limits.pulseS() * 1e6) {
            return "over-current: " + Words.amperes(currentA) + " has been beyond the continuous limit of "
                    + Words.amperes(continuousA) + " for more than " + limits.pulseS() + " s";
        }
        return null;
    }

    private static boolean exceeds(double currentA, double limitA) {
        return Math.abs(currentA) > limitA * CURRENT_TOLERANCE + NO_CURRENT_A;
    }

    private @Nullable String temperature(Reading reading) {
        boolean charging = reading.currentA() > NO_CURRENT_A;
        double maxC = charging
                ? Math.min(limits.maxTemperatureC(), limits.maxChargeTemperatureC())
                : limits.maxTemperatureC();
        double minC = charging
                ? Math.max(limits.minTemperatureC(), limits.minChargeTemperatureC())
                : limits.minTemperatureC();
        String limit = charging ? " the charging limit of " : " the limit of ";
        if (reading.hottestC() > maxC) {
            return "over-temperature: " + Words.celsius(reading.hottestC()) + " is above" + limit + Words.celsius(maxC);
        }
        if (reading.coldestC() < minC) {
            return "under-temperature: " + Words.celsius(reading.coldestC()) + " is below" + limit
                    + Words.celsius(minC);
        }
        return null;
    }
}
