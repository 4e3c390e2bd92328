package cellfarm.agent.journal;

import cellfarm.core.run.RunRecord;
import java.io.IOException;
import java.util.List;

/** A journal as its sender sees it: the durable records that are not yet acknowledged. Positions only rise. */
public interface Backlog {
    /**
     * Records in journal order.
     *
     * @param end the position after the last
     */
    record Page(List<RunRecord> records, long end) {}

    /** The position of the first record that is not acknowledged. */
    long start();

    /** The position after the last durable record. */
    long end();

    /** Reads from the disk at least one record. The position is the start, or a page's end short of the end. */
    Page read(long position) throws IOException;

    /** Everything before this page's end is acknowledged. Does not touch the disk. */
    void release(long position);
}
