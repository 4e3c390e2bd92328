package cellfarm.core.message;

import cellfarm.core.sample.Totals;
import org.jspecify.annotations.Nullable;

/**
 * A channel at this moment, for people to look at. Losing one loses nothing.
 *
 * @param reason why it is tripped, paused or disconnected; otherwise empty
 * @param temperatureC the hottest sensor on the cell
 * @param run null between runs
 */
public record ChannelStatus(
        String channel,
        State state,
        String reason,
        @Nullable Double voltageV,
        @Nullable Double currentA,
        @Nullable Double temperatureC,
        @Nullable Run run) {
    /** The reason of a pause that was ordered, by a person, a chamber or a campaign. */
    public static final String ORDERED_PAUSE = "paused on request";

    /** What the channel is doing. Only an idle one takes a run. */
    public enum State {
        IDLE,
        RUNNING,
        PAUSED,
        TRIPPED,
        /** The agent has lost its instrument. */
        DISCONNECTED
    }

    /**
     * The run on the channel.
     *
     * @param stepTotal how many steps the regime runs at most
     * @param soc from 0 to 1, counted by the agent
     */
    public record Run(
            long id,
            double testTimeS,
            int stepCount,
            long stepTotal,
            int cycle,
            String step,
            double soc,
            Totals totals) {}
}
