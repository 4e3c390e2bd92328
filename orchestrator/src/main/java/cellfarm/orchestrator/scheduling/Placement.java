package cellfarm.orchestrator.scheduling;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Json;
import cellfarm.schema.queue.Assignments;
import java.util.Optional;

/** The rule for whether the first of a cell's queued runs may be given to the channel that holds the cell. */
final class Placement {
    /** Channels report a few times a second. */
    private static final long SILENT_AFTER_MICROS = 10_000_000;

    private Placement() {}

    /** Why the run must wait, the most lasting cause first; empty when it may start. */
    static Optional<String> obstacle(
            Assignments.Waiting run, Assignments.Holder holder, Optional<Links.Link> connection, long nowMicros) {
        String driver = holder.capabilities().driver();
        return Optional.ofNullable(run.driver())
                .filter(wanted -> !wanted.equals(driver))
                .map(wanted -> "the run needs the driver " + wanted + " and the channel has " + driver)
                .or(() -> holder.capabilities().shortfall(run.demands()))
                .map(shortfall -> "cannot run it: " + shortfall)
                .or(() -> Optional.ofNullable(holder.drainedFor()).map(reason -> "is drained: " + reason))
                .or(() -> Optional.ofNullable(holder.activeRunId()).map(runId -> "is busy with run " + runId))
                .or(() -> connection.map(link -> unreadiness(link, nowMicros)).orElse(Optional.of("is not connected")))
                .map(cause -> "channel " + holder.channel() + " " + cause)
                .or(() -> Optional.ofNullable(holder.chamberHold()));
    }

    private static Optional<String> unreadiness(Links.Link link, long nowMicros) {
        ChannelStatus status = link.status();
        if (status == null || nowMicros - link.heardMicros() > SILENT_AFTER_MICROS) {
            return Optional.of("is silent");
        }
        String because = status.reason().isEmpty() ? "" : ": " + status.reason();
        return switch (status.state()) {
            case IDLE -> Optional.empty();
            case RUNNING, PAUSED -> Optional.of("is still " + Json.nameOf(status.state()) + because);
            case TRIPPED -> Optional.of("has tripped and must be cleared" + because);
            case DISCONNECTED -> Optional.of("has lost its instrument" + because);
        };
    }
}
