package cellfarm.cli.bench;

import cellfarm.agent.uplink.NodeAddress;
import cellfarm.agent.uplink.Uplink;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Topic;
import cellfarm.core.message.Welcome;
import cellfarm.core.run.RecordBatch;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.MqttClientOptions;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/** An agent's connection with no channels behind it. Messages arrive on one event loop. */
final class StandIn implements AutoCloseable {
    private final MqttClient client;
    private final NodeAddress node;
    private final Vertx vertx;
    private boolean isClosed;

    StandIn(Vertx vertx, Uplink.Settings settings) {
        this.vertx = vertx;
        node = settings.nodes().get(0);
        client = MqttClient.create(
                vertx,
                new MqttClientOptions()
                        .setUsername(settings.agentName())
                        .setPassword(settings.token())
                        .setMaxMessageSize(Topic.MAX_MESSAGE_BYTES));
    }

    /** Returns once it is welcomed. The listener hears that too. */
    void greet(Hello hello, BiConsumer<Topic.Address, byte[]> listener) {
        CompletableFuture<Welcome> welcome = new CompletableFuture<>();
        client.publishHandler(message -> {
                    Topic.Address address = Topic.parse(message.topicName()).orElseThrow();
                    if (address.topic() == Topic.WELCOME) {
                        welcome.complete(Json.read(message.payload().getBytes(), Welcome.class));
                    }
                    listener.accept(address, message.payload().getBytes());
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

    /** Called by the listener, it runs the task on the same event loop. */
    void repeat(long periodMillis, Runnable task) {
        vertx.setPeriodic(periodMillis, timer -> task.run());
    }

    void publish(String topic, byte[] payload) {
        if (!isClosed && client.isConnected()) {
            client.publish(topic, Buffer.buffer(payload), MqttQoS.AT_MOST_ONCE, false, false);
        }
    }

    void send(PreparedRuns.Run run, long chunkIndex, byte[] payload) {
        publish(
                Topic.RECORDS.of(run.channel()),
                RecordBatch.encode(List.of(PreparedRuns.record(run, chunkIndex, payload))));
    }

    @Override
    public void close() {
        // On the one event loop, so that no message follows the farewell.
        Promise<Void> parted = Promise.promise();
        vertx.runOnContext(unused -> {
            isClosed = true;
            (client.isConnected() ? client.disconnect() : Future.<Void>succeededFuture()).onComplete(parted);
        });
        parted.future().await();
    }
}
