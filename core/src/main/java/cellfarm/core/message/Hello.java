package cellfarm.core.message;

import cellfarm.core.sample.Certificate;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An agent process introduces its channels.
 *
 * @param farmId the farm its journals belong to; null before it has met one
 * @param clockMicros the agent's monotonic clock, as in a {@link Pulse}
 */
public record Hello(String agent, @Nullable UUID farmId, List<Channel> channels, Origin origin, long clockMicros) {
    /** An agent has no more than this. */
    public static final int MOST_CHANNELS = 1024;

    /** For channels that are registered with no agent process behind them. */
    public Hello(String agent, @Nullable UUID farmId, List<Channel> channels) {
        this(agent, farmId, channels, new Origin(new UUID(0, 0), new UUID(0, 0), 0), 0);
    }

    /**
     * Tells apart agents of one name.
     *
     * @param folderId stays with the journals
     * @param processId is new at each start
     * @param attempt counts the process's connections
     */
    public record Origin(UUID folderId, UUID processId, long attempt) {}
    /**
     * One channel.
     *
     * @param cell the cell that the rack file says it holds
     * @param certificates the calibrations in use, one for each unit that has one
     */
    public record Channel(
            String name,
            Capabilities capabilities,
            @Nullable Cell cell,
            List<Certificate> certificates) {
        public Channel {
            certificates = List.copyOf(Objects.requireNonNullElse(certificates, List.of()));
        }

        public Channel(String name, Capabilities capabilities, @Nullable Cell cell) {
            this(name, capabilities, cell, List.of());
        }
    }

    /**
     * A cell named in a rack file.
     *
     * @param type the name of a built-in or stored cell type
     */
    public record Cell(String id, String type) {}
}
