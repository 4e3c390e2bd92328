package cellfarm.cli.faults;

import cellfarm.agent.uplink.Conversation;
import cellfarm.agent.uplink.Failover;
import cellfarm.agent.uplink.Transport;
import cellfarm.orchestrator.mqtt.Peer;
import cellfarm.orchestrator.rack.Node;
import java.util.Optional;

/** One connection between an agent process and an orchestrator process. */
final class Wire implements Transport {
    /** MQTT's keep-alive, by which the orchestrator finds that an agent has vanished. */
    private static final long KEEP_ALIVE_MICROS = 22 * World.SECOND_MICROS;

    final Conversation agentSide;
    private final World world;
    private final String agent;
    private final OrchestratorHost host;
    private final Node process;
    private final cellfarm.orchestrator.mqtt.Conversation nodeSide;
    private boolean isClosedByAgent;
    private boolean isClosedByNode;
    private boolean isHungUp;

    Wire(World world, Conversation.Agent agent, Failover.Terms terms, OrchestratorHost host, Node process) {
        this.world = world;
        this.agent = agent.name();
        this.host = host;
        this.process = process;
        agentSide = new Conversation(agent, this, terms);
        nodeSide = process.open(agent.name(), new FarEnd());
    }

    @Override
    public void send(String topic, byte[] payload) {
        if (!isClosedByAgent) {
            world.send(agent, host.name, () -> host.deliver(process, () -> nodeSide.received(topic, payload)));
        }
    }

    @Override
    public boolean hasRoom() {
        return !isClosedByAgent;
    }

    /** Whether the agent can tell that the other end has gone. */
    boolean isLost() {
        return (isHungUp || !host.process().equals(Optional.of(process))) && world.reaches(agent, host.name);
    }

    void close(boolean saysSo) {
        isClosedByAgent = true;
        world.after(
                saysSo && world.reaches(agent, host.name) ? World.TICK_MICROS : KEEP_ALIVE_MICROS,
                () -> host.deliver(process, nodeSide::closed));
    }

    private final class FarEnd implements Peer {
        @Override
        public void publish(String topic, byte[] payload) {
            if (!isClosedByNode) {
                world.send(host.name, agent, () -> {
                    if (!isClosedByAgent) {
                        agentSide.received(topic, payload);
                    }
                });
            }
        }

        @Override
        public void close() {
            isClosedByNode = true;
            world.after(World.TICK_MICROS, () -> isHungUp = true);
        }
    }
}
