package cellfarm.schema.chamber;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A cell in a chamber.
 *
 * @param channel null for a stored cell
 * @param wantedC the temperature that it claims
 * @param reason why it is not ready
 * @param soak null until it has begun to soak in this turn
 */
public record Stay(
        String cellId,
        String chamber,
        @Nullable String channel,
        @Nullable Double wantedC,
        State state,
        String reason,
        double minTemperatureC,
        double maxTemperatureC,
        @Nullable Soak soak) {
    /** Whether it may start a run. */
    public enum State {
        READY,
        /** For other cells to be done with the present temperature. */
        WAITING,
        CHANGING,
        /** For a person to set a manual chamber. */
        CONFIRMING,
        SOAKING,
        FAULT,
        NO_CHAMBER
    }

    /** It has soaked since {@code since}, and its sensor has been near {@code steadyC} since {@code steadySince}. */
    public record Soak(Instant since, @Nullable Double steadyC, Instant steadySince, boolean settled) {}

    public boolean tolerates(double temperatureC) {
        return temperatureC >= minTemperatureC && temperatureC <= maxTemperatureC;
    }
}
