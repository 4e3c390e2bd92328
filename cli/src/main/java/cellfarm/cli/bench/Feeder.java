package cellfarm.cli.bench;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.uplink.NodeAddress;
import cellfarm.agent.uplink.Uplink;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Acknowledgement;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Topic;
import cellfarm.core.message.Welcome;
import cellfarm.core.run.RecordBatch;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.MqttClientOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;

/**
 * Speaks MQTT for many channels as their agent would, a chunk a message, but sends a channel's next chunk as soon as
 * there is room for it. All its work is on one event loop.
 */
final class Feeder implements AutoCloseable {
    /** Enough to keep the orchestrator busy, and well inside its backlog. */
    private static final int CHUNKS_UNDER_WAY = 4000;

    private static final int MOST_A_CHANNEL = 8;

    private final MqttClient client;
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
    Feeder(
            Vertx vertx,
            Uplink.Settings settings,
            List<PreparedRuns.Run> runs,
            int channelsInAll,
            LongFunction<byte[]> payloadOf) {
        this.runs = runs;
        this.payloadOf = payloadOf;
        window = Math.max(1, Math.min(MOST_A_CHANNEL, CHUNKS_UNDER_WAY / channelsInAll));
        runs.forEach(run -> lanes.put(run.id(), new Lane(run)));
        client = MqttClient.create(
                vertx,
                new MqttClientOptions()
                        .setUsername(settings.agentName())
                        .setPassword(settings.token())
                        .setMaxMessageSize(Topic.MAX_MESSAGE_BYTES));
    }

    /** Returns once it is welcomed, and sends from then on. */
    void start(NodeAddress node, Hello hello) {
        CompletableFuture<Welcome> welcome = new CompletableFuture<>();
        client.publishHandler(message -> {
                    if (message.topicName().endsWith("/acks")) {
                        acknowledged(Json.read(message.payload().getBytes(), Acknowledgement.class));
                    } else if (message.topicName().equals(Topic.WELCOME.of(hello.agent()))) {
                        welcome.complete(Json.read(message.payload().getBytes(), Welcome.class));
                        runs.forEach(run -> fill(requireNonNull(lanes.get(run.id()))));
                    }
                })
                .closeHandler(closed -> welcome.complete(new Welcome(new UUID(0, 0), "the connection closed")));
        client.connect(node.port(), node.host())
                .onSuccess(connected -> publish(Topic.HELLO.of(hello.agent()), Json.toBytes(hello)))
                .await();
        String refusal = welcome.join().refusal();
        if (refusal != null) {
            throw new ExplainedException("the orchestrator refused the benchmark's agent: " + refusal);
        }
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

    @Override
    public void close() {
        if (client.isConnected()) {
            client.disconnect().await();
        }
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
            publish(
                    Topic.RECORDS.of(lane.run.channel()),
                    RecordBatch.encode(List.of(PreparedRuns.record(lane.run, lane.sent, payloadOf.apply(lane.sent)))));
        }
    }

    private void publish(String topic, byte[] payload) {
        client.publish(topic, Buffer.buffer(payload), MqttQoS.AT_MOST_ONCE, false, false);
    }
}
