package cellfarm.schema.queue;

import cellfarm.core.message.Assignment;
import cellfarm.core.message.Capabilities;
import cellfarm.core.regime.Demands;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The scheduler's durable memory. Each change is one transaction, and does nothing if its run has moved on. */
public interface Assignments {
    /**
     * A queued run.
     *
     * @param holder null when its cell is on no channel
     */
    record Waiting(
            long runId,
            String cellId,
            Demands demands,
            String reason,
            @Nullable Holder holder) {}

    /** The channel that holds a cell. */
    record Holder(
            String channel,
            Capabilities capabilities,
            @Nullable Long activeRunId) {}

    /** A run whose channel owes proof that it started or, after a request to stop, that it ended. */
    record Unconfirmed(long runId, String channel, long epoch, boolean stopRequested) {}

    /** Oldest first. */
    List<Waiting> waiting();

    /** Says why queued runs wait, by run id. */
    void explain(Map<Long, String> reasons);

    /** Gives a queued run to a free channel that holds its cell, under the channel's next epoch. */
    boolean assign(long runId, String channel);

    List<Unconfirmed> unconfirmed();

    /** The same every time, for as long as the run stays assigned. */
    Assignment assignment(long runId);

    /** The channel was busy. A run that someone has asked to stop is stopped instead. */
    void requeue(long runId, long epoch, String reason);

    /** The channel refused to start it. */
    void fail(long runId, long epoch, String reason);

    /** Makes sure that a run not known to have started is never sent a start again. */
    void requestStop(long runId, String channel);

    /** The channel accepted a stop. A run that did start is ended by its own records instead. */
    void confirmStop(long runId, String channel);
}
