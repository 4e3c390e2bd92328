package cellfarm.orchestrator.rack;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Topic;
import cellfarm.core.message.Welcome;
import cellfarm.core.testing.Eventually;
import cellfarm.schema.TestRun;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.MqttClientOptions;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;

/** A real MQTT client that says what a test tells it to. */
final class ScriptedAgent {
    private final String name;
    private final MqttClient client;
    private final Map<String, BlockingQueue<byte[]>> inboxes = new ConcurrentHashMap<>();

    ScriptedAgent(Vertx vertx, int port, String name, String token) {
        this.name = name;
        MqttClientOptions options = new MqttClientOptions().setUsername(name).setPassword(token);
        options.setMaxMessageSize(Topic.MAX_MESSAGE_BYTES);
        client = MqttClient.create(vertx, options);
        client.publishHandler(
                message -> inbox(message.topicName()).add(message.payload().getBytes()));
        client.connect(port, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .join();
        client.subscribe("cellfarm/v1/#", 0);
    }

    Welcome hello(UUID farmId, String channel, String cellType) {
        Hello.Cell cell = new Hello.Cell("cell-" + channel, cellType);
        send(
                Topic.HELLO,
                name,
                new Hello(name, farmId, List.of(new Hello.Channel(channel, TestRun.CAPABILITIES, cell))));
        return next(Topic.WELCOME, name, Welcome.class);
    }

    void report(String channel, ChannelStatus.State state) {
        send(Topic.STATE, channel, new ChannelStatus(channel, state, "", 3.7, 0.0, 25.0, null));
    }

    void send(Topic topic, String owner, Object message) {
        byte[] payload = message instanceof byte[] bytes ? bytes : Json.toBytes(message);
        client.publish(topic.of(owner), Buffer.buffer(payload), MqttQoS.AT_MOST_ONCE, false, false);
    }

    <T> T next(Topic topic, String owner, Class<T> type) {
        BlockingQueue<byte[]> inbox = inbox(topic.of(owner));
        Eventually.until("a message on " + topic.of(owner), () -> !inbox.isEmpty());
        return Json.read(inbox.remove(), type);
    }

    void awaitDisconnection() {
        Eventually.until(name + " is disconnected", () -> !client.isConnected());
    }

    void disconnect() {
        client.disconnect();
    }

    private BlockingQueue<byte[]> inbox(String topic) {
        return inboxes.computeIfAbsent(topic, key -> new LinkedBlockingQueue<>());
    }
}
