package cellfarm.agent.channel;

import java.time.Duration;

/**
 * How a channel carries on after an outage.
 *
 * @param longestOutage past this, by the host's clock, the run waits for a person
 * @param speed how many seconds pass at the instrument in one of the host's; 1 unless it is a simulator
 */
public record Recovery(Duration longestOutage, double speed) {
    public static final Recovery DEFAULT = new Recovery(Duration.ofMinutes(30), 1);
}
