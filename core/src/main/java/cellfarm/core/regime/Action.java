package cellfarm.core.regime;

import java.util.List;

/** What a step does to the cell. Positive current charges. */
public sealed interface Action {
    /** No current. */
    record Rest() implements Action {}

    /** A constant current. */
    record Current(Amount current) implements Action {}

    /** A constant voltage, in whichever direction reaches it, within the limits' continuous currents. */
    record Hold(double voltageV) implements Action {}

    /** One sine after another. It ends by itself. */
    record Sweep(List<Tone> tones) implements Action {
        public Sweep {
            tones = List.copyOf(tones);
        }
    }
}
