package cellfarm.orchestrator.mqtt;

import cellfarm.core.message.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The topics {@code cellfarm/v1/channels/<name>/live} that one client has subscribed to. */
final class LiveTopics {
    private static final String ANY = "+";
    private static final List<String> LEVELS = List.of("cellfarm", "v1", "channels", ANY, "live");
    private static final int MOST_FILTERS = 2048;

    /** By filter: the channel that it names, or any. */
    private final Map<String, String> filters = new HashMap<>();

    private Set<String> channels = Set.of();

    static String of(String channel) {
        return String.join("/", LEVELS).replace(ANY, channel);
    }

    /** Whether a filter takes in a channel's topic. */
    static boolean covers(String filter, String channel) {
        return channelOf(filter)
                .filter(named -> named.equals(ANY) || named.equals(channel))
                .isPresent();
    }

    /** False for a filter that can match no such topic, or one too many. */
    boolean add(String filter) {
        Optional<String> channel = channelOf(filter).filter(named -> filters.size() < MOST_FILTERS);
        channel.ifPresent(named -> filters.put(filter, named));
        channels = Set.of();
        return channel.isPresent();
    }

    void remove(String filter) {
        filters.remove(filter);
        channels = Set.of();
    }

    boolean includes(String channel) {
        if (channels.isEmpty()) {
            channels = Set.copyOf(filters.values());
        }
        return channels.contains(ANY) || channels.contains(channel);
    }

    private static Optional<String> channelOf(String filter) {
        String[] levels = filter.split("/", -1);
        String channel = ANY;
        for (int at = 0; at < levels.length; at++) {
            if (levels[at].equals("#")) {
                return at == levels.length - 1 ? Optional.of(channel) : Optional.empty();
            }
            if (at < LEVELS.size()
                    && LEVELS.get(at).equals(ANY)
                    && Topic.NAME.matcher(levels[at]).matches()) {
                channel = levels[at];
            } else if (at == LEVELS.size() || !(levels[at].equals(ANY) || levels[at].equals(LEVELS.get(at)))) {
                return Optional.empty();
            }
        }
        return levels.length == LEVELS.size() ? Optional.of(channel) : Optional.empty();
    }
}
