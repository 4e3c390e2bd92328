package cellfarm.orchestrator.mqtt;

/** The far end of one connection. Any thread may call; calls never block, and take effect in order. */
public interface Peer {
    /** At most once. */
    void publish(String topic, byte[] payload);

    void close();
}
