package cellfarm.core.regime;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.Limits;
import cellfarm.core.excitation.Band;
import cellfarm.core.excitation.Burst;
import cellfarm.core.excitation.Phases;
import cellfarm.core.excitation.PrbsMode;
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
    record Sweep(List<Tone> tones, Drive drive, @Nullable Preset preset) implements Action {
        public Sweep {
            tones = List.copyOf(tones);
        }

        public Sweep(List<Tone> tones) {
            this(tones, Drive.AS_WRITTEN, null);
        }
    }

    /**
     * Several tones at once, one band after another. It ends by itself.
     *
     * @param amplitude the peak of their sum
     * @param closing a true sine above the top band, which shows the analysis what is too fast for a staircase
     */
    record Multisine(
            List<Band> bands,
            Phases phases,
            Amount amplitude,
            Drive drive,
            @Nullable Tone closing) implements Action {
        public Multisine {
            bands = List.copyOf(bands);
        }
    }

    /**
     * A pseudo-random binary sequence, at one clock after another. It ends by itself.
     *
     * @param ceilingV a charging current is lowered to stay under this; null for the cell type's charge voltage
     * @param closing as for a {@link Multisine}
     */
    record Prbs(
            List<Burst> bursts,
            Amount amplitude,
            @Nullable Double ceilingV,
            @Nullable Tone closing) implements Action {
        /** Room for the sample that first passes the ceiling. */
        public static final double BELOW_LIMIT_V = 0.02;

        public Prbs {
            bursts = List.copyOf(bursts);
        }

        public PrbsMode mode() {
            return bursts.get(0).mode();
        }

        public double ceilingV(CellType cell, Limits limits) {
            return ceilingV != null ? ceilingV : Math.min(cell.chargeVoltageV(), limits.maxVoltageV() - BELOW_LIMIT_V);
        }
    }
}
