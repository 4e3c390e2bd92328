package cellfarm.agent.uplink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.agent.journal.FileJournal;
import cellfarm.agent.journal.Records;
import cellfarm.core.message.Command;
import cellfarm.core.message.Echo;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Order;
import cellfarm.core.message.Reply;
import cellfarm.core.message.Topic;
import cellfarm.core.message.Welcome;
import cellfarm.core.testing.Eventually;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttEndpoint;
import io.vertx.mqtt.MqttServer;
import io.vertx.mqtt.MqttServerOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UplinkTest {
    private static final UUID FARM = new UUID(1, 2);
    private static final int RECORDS = 3000;

    private final Vertx vertx = Vertx.vertx();
    private final Ledger ledger = new Ledger();
    private final IdleChannel channel = new IdleChannel("a");
    private final List<Hello> hellos = new CopyOnWriteArrayList<>();
    private final List<Reply> replies = new CopyOnWriteArrayList<>();
    private final AtomicInteger batches = new AtomicInteger();
    private final AtomicInteger statuses = new AtomicInteger();

    @TempDir
    Path folder;

    private FileJournal journal;

    @BeforeEach
    void openJournal() throws IOException {
        journal = FileJournal.open(folder.resolve("a"), 1 << 30);
    }

    @AfterEach
    void close() {
        journal.close();
        vertx.close().await();
    }

    @Test
    void waitsForItsOrchestratorAndDeliversThroughALostConnection() throws IOException {
        for (int sequence = 1; sequence <= RECORDS; sequence++) {
            journal.commit(List.of(Records.of(7, sequence, 3500)), new byte[0]);
            journal.awaitRoom();
        }
        MqttServer gone = listen(0);
        int port = gone.actualPort();
        gone.close().await();
        try (Uplink uplink = start(port, "secret")) {
            Eventually.until("it says why", () -> uplink.problem().orElseThrow().contains("cannot be reached"));
            assertThat(uplink.awaitDrained(Duration.ZERO)).isFalse();
            listen(port);
            assertThat(uplink.awaitDrained(Duration.ofMinutes(2))).isTrue();
            assertThat(ledger.storedOf(7)).isEqualTo(RECORDS);
            assertThat(uplink.isConnected()).isTrue();
            Eventually.until("replies and status come", () -> !replies.isEmpty() && statuses.get() > 2);
        }
        assertThat(replies).containsOnly(new Reply(5, true, ""));
        assertThat(hellos).extracting(Hello::farmId).containsExactly(null, FARM);
        assertThat(folder.resolve("farm-id")).hasContent(FARM.toString());
        Eventually.until("segments are freed", () -> !Files.exists(folder.resolve("a/000000000000000000.log")));
    }

    @Test
    void saysThatTheTokenIsWrong() {
        try (Uplink uplink = start(listen(0).actualPort(), "wrong")) {
            Eventually.until(
                    "it gives a reason", () -> !uplink.problem().orElseThrow().contains("not yet"));
            assertThat(uplink.problem().orElseThrow()).contains("check the token");
        }
    }

    @Test
    void neverUploadsToAnotherFarm() throws IOException {
        journal.commit(List.of(Records.of(7, 1, 10)), new byte[0]);
        journal.awaitDurable();
        Files.writeString(folder.resolve("farm-id"), new UUID(3, 4) + "\r\n");
        try (Uplink uplink = start(listen(0).actualPort(), "secret")) {
            Eventually.until("it says why", () -> uplink.problem().orElseThrow().contains("belong to farm"));
        }
        assertThat(batches).hasValue(0);
        Files.writeString(folder.resolve("farm-id"), "");
        assertThatThrownBy(() -> start(listen(0).actualPort(), "secret")).hasMessageContaining("does not hold");
    }

    private Uplink start(int port, String token) {
        return Uplink.start(
                vertx,
                new Uplink.Settings(
                        List.of(new NodeAddress("127.0.0.1", port)), "rack", token, folder.resolve("farm-id"), null),
                List.of(new Uplink.Channel(channel.description, channel, journal)));
    }

    private MqttServer listen(int port) {
        return MqttServer.create(vertx, new MqttServerOptions().setMaxMessageSize(Topic.MAX_MESSAGE_BYTES))
                .endpointHandler(this::serve)
                .listen(port, "127.0.0.1")
                .await();
    }

    private void serve(MqttEndpoint endpoint) {
        List<String> login = List.of(
                endpoint.clientIdentifier(),
                endpoint.auth().getUsername(),
                endpoint.auth().getPassword());
        if (!login.equals(List.of("rack", "rack", "secret"))) {
            endpoint.reject(MqttConnectReturnCode.CONNECTION_REFUSED_NOT_AUTHORIZED);
            return;
        }
        endpoint.publishHandler(message ->
                        answer(endpoint, message.topicName(), message.payload().getBytes()))
                .accept(false);
    }

    private void answer(MqttEndpoint endpoint, String topic, byte[] payload) {
        switch (Topic.parse(topic).orElseThrow().topic()) {
            case HELLO -> {
                hellos.add(Json.read(payload, Hello.class));
                publish(endpoint, Topic.WELCOME.of("rack"), new Welcome(FARM, null));
                publish(
                        endpoint,
                        Topic.COMMANDS.of("a"),
                        new Order(new Command(5, Command.Kind.CLEAR, 0, null), Long.MAX_VALUE / 2));
            }
            case RECORDS -> {
                if (batches.incrementAndGet() == 20) {
                    endpoint.close();
                } else {
                    ledger.take(payload).forEach(ack -> publish(endpoint, Topic.ACKS.of("a"), ack));
                }
            }
            case REPLIES -> replies.add(Json.read(payload, Reply.class));
            case PULSE -> publish(endpoint, Topic.ECHO.of("rack"), new Echo(false));
            default -> statuses.incrementAndGet();
        }
    }

    private static void publish(MqttEndpoint endpoint, String topic, Object message) {
        if (endpoint.isConnected()) {
            endpoint.publish(topic, Buffer.buffer(Json.toBytes(message)), MqttQoS.AT_MOST_ONCE, false, false);
        }
    }
}
