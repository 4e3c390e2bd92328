package cellfarm.core.message;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An agent process introduces its channels.
 *
 * @param farmId the farm its journals belong to; null before it has met one
 */
public record Hello(String agent, @Nullable UUID farmId, List<Channel> channels) {
    /**
     * One channel.
     *
     * @param cell the cell that the rack file says it holds
     */
    public record Channel(
            String name,
            Capabilities capabilities,
            @Nullable Cell cell) {}

    /**
     * A cell named in a rack file.
     *
     * @param type the name of a built-in or stored cell type
     */
    public record Cell(String id, String type) {}
}
