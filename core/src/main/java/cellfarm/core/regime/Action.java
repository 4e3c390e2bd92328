package cellfarm.core.regime;

import java.util.List;
import org.jspecify.annotations.Nullable;
/** What a step does to the cell. Positive current charges. */
public sealed interface Action {
    /** No current. */
    record Rest() implements Action {}

    /** A constant current. */
    record Current(Amount current) implements Action {}

    /**
     * A constant voltage, in whichever direction reaches it.
     *
     * @param currentLimit a magnitude; null for the limits' continuous currents
     * @param coefficientVPerK how the voltage follows the cell's temperature, from {@code referenceC}
     */
    record Hold(double voltageV, @Nullable Amount currentLimit, double coefficientVPerK, double referenceC)
            implements Action {
        public Hold(double voltageV) {
            this(voltageV, null, 0, 0);
        }

        public double voltageAtV(double temperatureC) {
            return voltageV + coefficientVPerK * (temperatureC - referenceC);
        }
    }

    /** A constant power. Positive charges. */
    record Power(double powerW) implements Action {}

    /** A current of the cell's voltage over a resistance. A negative one discharges, as a load does. */
    record Resistance(double resistanceOhm) implements Action {}

    /** A charge from a source behind a resistor: the current falls as the cell's voltage rises, and never reverses. */
    record Taper(double sourceV, double resistanceOhm, Amount currentLimit) implements Action {}

    /**
     * A voltage ramp. It ends by itself.
     *
     * @param fromV null for the voltage that the cell has when the step begins
     * @param rateVPerS a magnitude
     */
    record Scan(@Nullable Double fromV, double toV, double rateVPerS) implements Action {}

    /** Charges or discharges, as needed, at a current of this magnitude. It ends by itself, at the SoC. */
    record GoToSoc(double soc, Amount current) implements Action {}

    /**
     * Levels, one after another: a pulse train or a drive cycle.
     *
     * @param passes how often the list is played before the step ends by itself; 0 until one of the step's endings
     */
    record Pattern(Kind kind, List<Segment> segments, int passes) implements Action {
        /** Whether the levels are currents or, in a power profile, watts. */
        public enum Kind {
            PULSES,
            CURRENT_PROFILE,
            POWER_PROFILE
        }

        public Pattern {
            segments = List.copyOf(segments);
        }
    }

    /** One sine after another. It ends by itself. */
    record Sweep(List<Tone> tones) implements Action {
        public Sweep {
            tones = List.copyOf(tones);
        }
    }
}
