package cellfarm.agent.journal;

import cellfarm.core.run.RunRecord;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** A channel's journal as its agent sees it. The agent's thread is the only caller. */
public interface Journal {
    /** The checkpoint of the last commit that reached the disk before this journal was opened. */
    Optional<byte[]> recoveredCheckpoint();

    /**
     * Queues records together with the agent's state after them, and returns without touching the disk, so that a slow
     * disk never delays a halt. After a crash a commit is there whole or not at all, and so are all before it. Records
     * are sent only once their commit is durable.
     */
    void commit(List<RunRecord> records, byte[] checkpoint);

    /** Blocks until every commit so far is durable. Never call it while current flows. */
    void awaitDurable() throws IOException;

    /**
     * Durably keeps the one value that is too large for every checkpoint: the run's assignment. A crash may leave
     * neither the old nor the new, so no durable checkpoint may still need the old.
     */
    void keepAssignment(byte[] assignment) throws IOException;

    /** What was last kept. Throws when it is missing or damaged. */
    byte[] keptAssignment() throws IOException;

    /** Why it should be given no more samples for now (a failed or stalled disk, the size limit), or empty. */
    Optional<String> trouble();
}
