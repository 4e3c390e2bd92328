package cellfarm.agent.uplink;

import cellfarm.core.message.Hello;
import java.util.UUID;
import java.util.random.RandomGenerator;

/** Which orchestrator an agent process tries next, how soon, and how long it bears its silence. One thread calls. */
public final class Failover {
    private static final long SHORTEST_PATIENCE_MICROS = 3_000_000;
    private static final long LONGEST_PATIENCE_MICROS = 15_000_000;
    private static final long FIRST_RETRY_MILLIS = 100;
    private static final long LONGEST_RETRY_MILLIS = 3000;
    private static final long REFUSED_RETRY_MILLIS = 10_000;

    /**
     * One try at a connection.
     *
     * @param node the orchestrator's place in the agent's list
     * @param patienceMicros the silence after which it is given up
     */
    public record Terms(int node, Hello.Origin origin, long patienceMicros, boolean hasAlternative) {}

    private final int nodes;
    private final UUID folderId;
    private final UUID processId;
    private final RandomGenerator random;
    private long attempts;
    private int failuresInARow;

    public Failover(int nodes, UUID folderId, UUID processId, RandomGenerator random) {
        this.nodes = nodes;
        this.folderId = folderId;
        this.processId = processId;
        this.random = random;
    }

    public Terms next() {
        int node = (int) (attempts++ % nodes);
        // When every node seems slow, or there is only one, leaving early gains nothing.
        boolean isHasty = nodes > 1 && failuresInARow < 2 * nodes;
        return new Terms(
                node,
                new Hello.Origin(folderId, processId, attempts),
                isHasty ? SHORTEST_PATIENCE_MICROS : LONGEST_PATIENCE_MICROS,
                nodes > 1);
    }

    public void welcomed() {
        failuresInARow = 0;
    }

    /** How long to wait before the next try. It grows only with each whole round of the nodes. */
    public long retryMillisAfter(Conversation.Failure failure) {
        int rounds = Math.min(failuresInARow++ / nodes, Byte.SIZE);
        long delayMillis = failure.isRefusal()
                ? REFUSED_RETRY_MILLIS / nodes
                : Math.min(LONGEST_RETRY_MILLIS, FIRST_RETRY_MILLIS << rounds);
        // Spread out, so that a rack's agents do not all come back at once.
        return random.nextLong(delayMillis / 2, delayMillis + 1);
    }
}
