package cellfarm.agent.uplink;

/** One connection's outgoing side. Messages may be lost. Any thread may call, and no call blocks. */
public interface Transport {
    void send(String topic, byte[] payload);

    /** False while so much waits to go out that more records would hold up replies and status. */
    boolean hasRoom();
}
