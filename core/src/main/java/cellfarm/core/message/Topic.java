package cellfarm.core.message;

import java.util.Optional;
import java.util.regex.Pattern;

/** The MQTT topics, each {@code cellfarm/v1/<agents|channels>/<name>/<leaf>}. */
public enum Topic {
    /** From an agent, first on every connection: a {@link Hello}. */
    HELLO("agents"),
    /** To an agent: a {@link Welcome}. It sends nothing else before this. */
    WELCOME("agents"),
    /** From an agent, twice a second: a {@link Pulse}. */
    PULSE("agents"),
    /** To an agent: an {@link Echo}. */
    ECHO("agents"),
    /** From a channel: a binary batch of run records. */
    RECORDS("channels"),
    /** To a channel, after the commit: an {@link Acknowledgement}. */
    ACKS("channels"),
    /** To a channel: an {@link Order}. */
    COMMANDS("channels"),
    /** From a channel: a {@link Reply}. */
    REPLIES("channels"),
    /** From a channel, a few times a second: a {@link ChannelStatus}. */
    STATE("channels");

    /** Both ends refuse larger messages. */
    public static final int MAX_MESSAGE_BYTES = 16 << 20;

    /** Names of agents and channels, which stand in topics and file names. */
    public static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

    private final String prefix;
    private final String suffix;

    Topic(String owner) {
        prefix = "cellfarm/v1/" + owner + "/";
        suffix = "/" + Json.nameOf(this);
    }

    /** A topic, and the agent or channel it belongs to. */
    public record Address(Topic topic, String name) {}

    public String of(String name) {
        return prefix + name + suffix;
    }

    public static Optional<Address> parse(String text) {
        for (Topic topic : values()) {
            if (text.endsWith(topic.suffix)
                    && text.startsWith(topic.prefix)
                    && text.length() > topic.prefix.length() + topic.suffix.length()) {
                String name = text.substring(topic.prefix.length(), text.length() - topic.suffix.length());
                return NAME.matcher(name).matches() ? Optional.of(new Address(topic, name)) : Optional.empty();
            }
        }
        return Optional.empty();
    }
}
