package cellfarm.agent.uplink;

import cellfarm.agent.journal.Backlog;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Acknowledgement;
import cellfarm.core.message.Topic;
import cellfarm.core.run.RecordBatch;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends one channel's backlog over one connection, go-back-N: a few batches are under way at a time, and when
 * acknowledgements stop it starts again from the first unacknowledged record. One thread calls.
 */
final class ChannelSender {
    private static final Logger LOG = LoggerFactory.getLogger(ChannelSender.class);
    private static final int WINDOW_BATCHES = 8;
    private static final long FIRST_PATIENCE_MICROS = 3_000_000;
    private static final long LONGEST_PATIENCE_MICROS = 24_000_000;

    private final String channel;
    private final Backlog backlog;
    private final Transport transport;
    private final Clock clock;
    private final Deque<Sent> window = new ArrayDeque<>();
    private long waitingSinceMicros;
    private long patienceMicros = FIRST_PATIENCE_MICROS;
    private boolean isUnreadable;

    /** A batch under way, with the last sequence of each of its runs that is still unacknowledged. */
    private record Sent(long end, Map<Long, Long> awaited) {}

    ChannelSender(String channel, Backlog backlog, Transport transport, Clock clock) {
        this.channel = channel;
        this.backlog = backlog;
        this.transport = transport;
        this.clock = clock;
    }

    /** Sends one batch if there is one and the window has room, and says whether it did. */
    boolean sendNext() {
        long nowMicros = clock.monotonicMicros();
        boolean isOverdue = nowMicros - waitingSinceMicros >= patienceMicros;
        if (isOverdue && !window.isEmpty()) {
            goBack();
        }
        long position = window.isEmpty() ? backlog.start() : window.getLast().end();
        if (window.size() == WINDOW_BATCHES || position == backlog.end() || (isUnreadable && !isOverdue)) {
            return false;
        }
        if (window.isEmpty()) {
            waitingSinceMicros = nowMicros;
        }
        try {
            send(backlog.read(position));
            isUnreadable = false;
        } catch (IOException e) {
            if (!isUnreadable) {
                LOG.error("Channel {} cannot send: {}", channel, e.getMessage());
            }
            isUnreadable = true;
        }
        return !isUnreadable;
    }

    void acknowledged(Acknowledgement acknowledgement) {
        for (Sent sent : window) {
            sent.awaited()
                    .computeIfPresent(
                            acknowledgement.runId(),
                            (run, last) -> last <= acknowledgement.throughSequence() ? null : last);
        }
        while (!window.isEmpty() && window.getFirst().awaited().isEmpty()) {
            backlog.release(window.remove().end());
            waitingSinceMicros = clock.monotonicMicros();
            patienceMicros = FIRST_PATIENCE_MICROS;
        }
    }

    private void send(Backlog.Page page) {
        Map<Long, Long> awaited = new TreeMap<>();
        page.records().forEach(record -> awaited.merge(record.runId(), record.sequence(), Math::max));
        window.add(new Sent(page.end(), awaited));
        transport.send(Topic.RECORDS.of(channel), RecordBatch.encode(page.records()));
    }

    private void goBack() {
        if (patienceMicros == LONGEST_PATIENCE_MICROS / 2) {
            LOG.warn(
                    "The orchestrator is not storing the records of channel {} (run {}); they stay in the journal. See"
                            + " the orchestrator's log",
                    channel,
                    window.getFirst().awaited().keySet());
        }
        patienceMicros = Math.min(LONGEST_PATIENCE_MICROS, 2 * patienceMicros);
        window.clear();
    }
}
