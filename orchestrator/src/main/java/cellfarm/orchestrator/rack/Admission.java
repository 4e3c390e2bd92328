package cellfarm.orchestrator.rack;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Topic;
import cellfarm.core.message.Welcome;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;

/** Decides whether an agent may join. One hello at a time, so that two agents cannot both win a channel's name. */
final class Admission {
    private static final int MAX_CHANNELS = 1024;

    private final UUID farmId;
    private final Roster roster;
    private final Consumer<Hello> register;

    /** The register stores a hello's channels and cells, or throws {@link BadInputException}. It may block. */
    Admission(UUID farmId, Roster roster, Consumer<Hello> register) {
        this.farmId = farmId;
        this.roster = roster;
        this.register = register;
    }

    /** Throws when the database is away, which is no refusal: the agent should try again. */
    Welcome consider(String agent, Hello hello) {
        try {
            checkAgent(agent, hello);
            Set<String> taken = new HashSet<>();
            hello.channels().forEach(channel -> checkChannel(agent, channel, taken));
            register.accept(hello);
            return new Welcome(farmId, null);
        } catch (BadInputException e) {
            return new Welcome(farmId, e.getMessage());
        }
    }

    private void checkAgent(String agent, Hello hello) {
        require(agent.equals(hello.agent()), "the agent signed in as " + agent + " but calls itself " + hello.agent());
        require(
                hello.farmId() == null || farmId.equals(hello.farmId()),
                "this agent's journals belong to another farm (" + hello.farmId() + ", not " + farmId
                        + "); connect it to that farm, or give it a new data folder");
        require(
                hello.channels() != null && hello.channels().size() <= MAX_CHANNELS,
                "an agent lists its channels, and has at most " + MAX_CHANNELS);
    }

    private void checkChannel(String agent, Hello.Channel channel, Set<String> taken) {
        require(
                channel != null && channel.name() != null && channel.capabilities() != null,
                "a channel needs a name and capabilities");
        String name = channel.name();
        require(Topic.NAME.matcher(name).matches(), "the channel name " + name + " does not match " + Topic.NAME);
        require(taken.add("channel " + name), "channel " + name + " is listed twice");
        String owner = roster.agentOf(name).orElse(agent);
        require(
                owner.equals(agent),
                "channel " + name + " belongs to agent " + owner
                        + ", which is connected; give this channel another name");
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
