package cellfarm.schema.queue;

import cellfarm.core.message.Assignment;
import cellfarm.core.message.Capabilities;
import cellfarm.core.regime.Demands;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The scheduler's durable memory. Each change is one transaction, and does nothing if its run has moved on. One that
 * rests on a channel's word names the seat epoch under which it was heard, and does nothing once there is a newer. */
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
            @Nullable String driver,
            String reason,
            @Nullable Holder holder) {}

    /**
     * The channel that holds a cell.
     *
     * @param seatEpoch that of its agent's connection to a live node; null without one
     * @param chamberHold why its chamber keeps the run from starting
     */
    record Holder(
            String channel,
            Capabilities capabilities,
            @Nullable Long activeRunId,
            @Nullable String drainedFor,
            @Nullable Long seatEpoch,
            @Nullable String chamberHold) {
        /** In no chamber. */
        public Holder(
                String channel,
                Capabilities capabilities,
                @Nullable Long activeRunId,
                @Nullable String drainedFor,
                @Nullable Long seatEpoch) {
            this(channel, capabilities, activeRunId, drainedFor, seatEpoch, null);
        }
    }

    /** A run whose channel owes proof that it started or, after a request to stop, that it ended. */
    record Unconfirmed(long runId, String channel, long epoch, boolean stopRequested) {}

    /** By priority, then oldest first. */
    List<Waiting> waiting();

    /** Says why queued runs wait, by run id. */
    void explain(Map<Long, String> reasons);

    /** Gives a queued run to a free channel that holds its cell, under the channel's next epoch. */
    boolean assign(long runId, String channel, long seatEpoch);

    List<Unconfirmed> unconfirmed();

    /** The same every time; empty once the run is no longer assigned under this epoch, or is to be stopped. */
    Optional<Assignment> assignment(long runId, long epoch);

    /** The channel was busy. A run that someone has asked to stop is stopped instead. */
    void requeue(long runId, long epoch, long seatEpoch, String reason);

    /** The channel refused to start it. */
    void fail(long runId, long epoch, long seatEpoch, String reason);

    /** Makes sure that a run not known to have started is never sent a start again. */
    void requestStop(long runId, String channel);

    /** The channel accepted a stop. A run that did start is ended by its own records instead. */
    void confirmStop(long runId, String channel);
}
