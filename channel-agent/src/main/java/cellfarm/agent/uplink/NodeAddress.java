package cellfarm.agent.uplink;

import cellfarm.core.input.BadInputException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An orchestrator's MQTT endpoint. */
public record NodeAddress(String host, int port) {
    private static final Pattern FORM = Pattern.compile("(?:\\[(.+)]|([^\\s:/]+)):(\\d{1,5})");

    /** Reads {@code HOST:PORT}, or several with commas between. */
    public static List<NodeAddress> parseAll(String text) {
        return Stream.of(text.split(",", -1))
                .map(part -> parse(part.strip()))
                .distinct()
                .toList();
    }

    private static NodeAddress parse(String text) {
        Matcher parts = FORM.matcher(text);
        int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
        if (port < 1 || port > 65_535) {
            throw new BadInputException("'" + text + "' is not an address; write HOST:PORT, as in 127.0.0.1:1883");
        }
        return new NodeAddress(Objects.requireNonNullElse(parts.group(1), parts.group(2)), port);
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
