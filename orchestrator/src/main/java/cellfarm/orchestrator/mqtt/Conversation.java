package cellfarm.orchestrator.mqtt;

/** The near end of one connection. It is called from one thread, which it must not block. */
public interface Conversation {
    void received(String topic, byte[] payload);

    void closed();
}
