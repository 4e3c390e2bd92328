package cellfarm.agent.channel;

import cellfarm.agent.journal.Journal;
import cellfarm.core.run.RunRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Keeps what an agent commits, so that a test can read it back. */
final class MemoryJournal implements Journal {
    final List<RunRecord> records = new ArrayList<>();
    String trouble;
    private byte[] checkpoint;
    private byte[] assignment;
    private byte[] durableCheckpoint;
    private int durableRecords;

    @Override
    public Optional<byte[]> recoveredCheckpoint() {
        return Optional.ofNullable(checkpoint);
    }

    @Override
    public void commit(List<RunRecord> committed, byte[] state) {
        records.addAll(committed);
        checkpoint = state;
    }

    @Override
    public void awaitDurable() {
        durableRecords = records.size();
        durableCheckpoint = checkpoint;
    }

    /** Loses all that the agent did not wait for. */
    void crash() {
        records.subList(durableRecords, records.size()).clear();
        checkpoint = durableCheckpoint;
    }

    @Override
    public void keepAssignment(byte[] kept) {
        assignment = kept;
    }

    @Override
    public byte[] keptAssignment() {
        return assignment;
    }

    @Override
    public Optional<String> trouble() {
        return Optional.ofNullable(trouble);
    }
}
