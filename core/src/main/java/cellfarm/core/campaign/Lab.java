package cellfarm.core.campaign;

import cellfarm.core.message.Capabilities;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a farm has free for a campaign. */
public record Lab(List<Channel> channels, List<Chamber> chambers) {
    /**
     * A channel that is free.
     *
     * @param chamber null when it stands in the room
     * @param cell the one that is on it now
     */
    public record Channel(
            String name,
            String agent,
            Capabilities capabilities,
            @Nullable String chamber,
            @Nullable String cell) {}

    /**
     * A chamber that is free, or can be shared.
     *
     * @param steadyC the temperature at which another campaign keeps it
     */
    public record Chamber(
            String name, double minC, double maxC, @Nullable Double steadyC) {}

    /** Null stands for the room. */
    List<Channel> channelsIn(@Nullable String chamber) {
        return channels.stream()
                .filter(channel -> Objects.equals(channel.chamber(), chamber))
                .toList();
    }
}
