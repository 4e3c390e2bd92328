package cellfarm.cli.bench;

import static java.util.Objects.requireNonNull;

import cellfarm.core.message.Acknowledgement;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;

/**
 * Speaks MQTT for many channels as their agent would, a chunk a message, but sends a channel's next chunk as soon as
 * there is room for it. All its work is on one event loop.
 */
final class Feeder {
    /** Enough to keep the orchestrator busy, and well inside its backlog. */
    private static final int CHUNKS_UNDER_WAY = 4000;

    private static final int MOST_A_CHANNEL = 8;

    private final StandIn agent;
    private final List<PreparedRuns.Run> runs;
    private final LongFunction<byte[]> payloadOf;
    private final int window;
    private final Map<Long, Lane> lanes = new HashMap<>();
    private final AtomicLong sentChunks = new AtomicLong();
    private final AtomicLong acknowledgedChunks = new AtomicLong();
    private volatile boolean sending = true;

    private static final class Lane {
        final PreparedRuns.Run run;
        long sent;
        long acknowledged;

        Lane(PreparedRuns.Run run) {
            this.run = run;
        }
    }

    /** The payloads are by second. */
    Feeder(StandIn agent, List<PreparedRuns.Run> runs, int channelsInAll, LongFunction<byte[]> payloadOf) {
        this.runs = runs;
        this.payloadOf = payloadOf;
        window = Math.max(1, Math.min(MOST_A_CHANNEL, CHUNKS_UNDER_WAY / channelsInAll));
        runs.forEach(run -> lanes.put(run.id(), new Lane(run)));
        this.agent = agent;
    }

    /** Returns once it is welcomed, and sends from then on. */
    void start(Hello hello) {
        agent.greet(hello, (address, payload) -> {
            if (address.topic() == Topic.ACKS) {
                acknowledged(Json.read(payload, Acknowledgement.class));
            } else if (address.topic() == Topic.WELCOME) {
                runs.forEach(run -> fill(requireNonNull(lanes.get(run.id()))));
            }
        });
    }

    void stopSending() {
        sending = false;
    }

    long sentChunks() {
        return sentChunks.get();
    }

    long acknowledgedChunks() {
        return acknowledgedChunks.get();
    }

    private void acknowledged(Acknowledgement acknowledgement) {
        Lane lane = requireNonNull(lanes.get(acknowledgement.runId()));
        long through = Math.max(lane.acknowledged, acknowledgement.throughSequence() - PreparedRuns.OPENING_RECORDS);
        long news = through - lane.acknowledged;
        lane.acknowledged = through;
        // Sent first, so that the two counts are never equal while more is to come.
        fill(lane);
        acknowledgedChunks.addAndGet(news);
    }

    private void fill(Lane lane) {
        for (; sending && lane.sent - lane.acknowledged < window; lane.sent++) {
            sentChunks.incrementAndGet();
            agent.send(lane.run, lane.sent, payloadOf.apply(lane.sent));
        }
    }
}
