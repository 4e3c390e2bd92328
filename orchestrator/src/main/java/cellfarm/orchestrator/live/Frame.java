package cellfarm.orchestrator.live;

import cellfarm.core.message.Json;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.buffer.Buffer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The rack at one tick of the feed. Each form of it is written once, however many watch. Any thread may call. */
public final class Frame {
    private final Map<String, ObjectNode> channels = new LinkedHashMap<>();
    private final Map<String, ObjectNode> changes = new LinkedHashMap<>();
    private final boolean follows;
    private final boolean databaseAway;
    private final Map<String, byte[]> channelJson = new ConcurrentHashMap<>();
    private final Map<String, Buffer> events = new ConcurrentHashMap<>();

    public Frame(List<ObjectNode> views, boolean databaseAway, @Nullable Frame before) {
        this.databaseAway = databaseAway;
        Map<String, ObjectNode> earlier = before == null ? Map.of() : before.channels;
        for (ObjectNode view : views) {
            String name = view.path("name").asText();
            channels.put(name, view);
            ObjectNode old = earlier.get(name);
            for (Map.Entry<String, JsonNode> field : view.properties()) {
                if (old == null || !field.getValue().equals(old.get(field.getKey()))) {
                    changes.computeIfAbsent(name, unused -> view.objectNode().put("name", name))
                            .set(field.getKey(), field.getValue());
                }
            }
        }
        follows = before != null && earlier.keySet().equals(channels.keySet());
    }

    /** In the rack's order. */
    public Set<String> names() {
        return Collections.unmodifiableSet(channels.keySet());
    }

    /** Since the frame before. */
    public boolean hasChanged(String channel) {
        return changes.containsKey(channel);
    }

    /** One channel, whole. */
    public byte[] json(String channel) {
        return channelJson.computeIfAbsent(channel, name -> Json.toBytes(Objects.requireNonNull(channels.get(name))));
    }

    /** A server-sent event: the changes for a reader that has the frame before, and otherwise everything. */
    public Buffer event(boolean hasFrameBefore) {
        boolean whole = !hasFrameBefore || !follows;
        return events.computeIfAbsent(
                whole ? "rack" : "changes",
                kind -> Buffer.buffer("event: " + kind + "\ndata: "
                        + Json.toText(Map.of(
                                "channels", (whole ? channels : changes).values(), "database_away", databaseAway))
                        + "\n\n"));
    }
}
