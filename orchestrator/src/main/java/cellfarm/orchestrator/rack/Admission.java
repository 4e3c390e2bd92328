package cellfarm.orchestrator.rack;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Topic;
import cellfarm.core.message.Welcome;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import java.util.function.ToLongFunction;

/** Decides whether an agent may join. */
final class Admission {

    private final UUID farmId;
    private final ToLongFunction<Hello> register;

    /** The epoch is that of the agent's seats, unless it is refused. */
    record Verdict(Welcome welcome, long epoch) {}

    /** The register seats a hello's channels and returns their epoch, or throws {@link BadInputException}. It may block. */
    Admission(UUID farmId, ToLongFunction<Hello> register) {
        this.farmId = farmId;
        this.register = register;
    }

    /** Throws when the database is away, which is no refusal: the agent should try again. */
    Verdict consider(String agent, Hello hello) {
        try {
            checkAgent(agent, hello);
            Set<String> taken = new HashSet<>();
            hello.channels().forEach(channel -> checkChannel(channel, taken));
            return new Verdict(new Welcome(farmId, null), register.applyAsLong(hello));
        } catch (BadInputException e) {
            return new Verdict(new Welcome(farmId, e.getMessage()), 0);
        }
    }

    private void checkAgent(String agent, Hello hello) {
        require(agent.equals(hello.agent()), "the agent signed in as " + agent + " but calls itself " + hello.agent());
        require(
                hello.farmId() == null || farmId.equals(hello.farmId()),
                "this agent's journals belong to another farm (" + hello.farmId() + ", not " + farmId
                        + "); connect it to that farm, or give it a new data folder");
        Hello.Origin origin = hello.origin();
        require(
                origin != null && origin.folderId() != null && origin.processId() != null,
                "its hello has no origin; upgrade the agent");
        require(
                hello.channels() != null && hello.channels().size() <= Hello.MOST_CHANNELS,
                "an agent lists its channels, and has at most " + Hello.MOST_CHANNELS);
    }

    private void checkChannel(Hello.Channel channel, Set<String> taken) {
        require(
                channel != null && channel.name() != null && channel.capabilities() != null,
                "a channel needs a name and capabilities");
        String name = channel.name();
        require(Topic.NAME.matcher(name).matches(), "the channel name " + name + " does not match " + Topic.NAME);
        require(taken.add("channel " + name), "channel " + name + " is listed twice");
        Hello.Cell cell = channel.cell();
        if (cell != null) {
            require(
                    cell.id() != null && cell.type() != null,
                    "the cell on channel " + name + " needs an id and a type");
            require(taken.add("cell " + cell.id()), "cell " + cell.id() + " is on two channels");
        }
    }

    private static void require(boolean condition, String refusal) {
        if (!condition) {
            throw new BadInputException(refusal);
        }
    }
}
