package cellfarm.agent.uplink;

import cellfarm.core.message.Topic;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.MqttClientOptions;
import io.vertx.mqtt.MqttConnectionException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One try at an MQTT connection, and its life. The client is touched only on its event loop. */
final class MqttConnection implements Transport {
    private static final Logger LOG = LoggerFactory.getLogger(MqttConnection.class);
    private static final int CONNECT_TIMEOUT_MILLIS = 5000;
    private static final int PING_PERIOD_MILLIS = 2000;
    private static final int SILENCE_LIMIT_S = 15;
    private static final long ROOM_BYTES = 256 << 10;

    /** Called on the event loop. */
    interface Listener {
        void opened();

        void received(String topic, byte[] payload);

        void hasRoomAgain();

        void lost(Conversation.Failure failure);
    }

    private final Context context;
    private final NodeAddress address;
    private final MqttClient client;
    private final AtomicLong unsentBytes = new AtomicLong();
    private volatile boolean isClosed;
    private long pingTimer = -1;
    private Runnable onRoom = () -> {};

    MqttConnection(Context context, Uplink.Settings settings, NodeAddress address) {
        this.context = context;
        this.address = address;
        // The client's own keep-alive pings only when it has nothing to send, which status never lets happen.
        MqttClientOptions options = new MqttClientOptions()
                .setClientId(settings.agentName())
                .setUsername(settings.agentName())
                .setPassword(settings.token())
                .setAutoKeepAlive(false)
                .setKeepAliveInterval(SILENCE_LIMIT_S)
                .setMaxMessageSize(Topic.MAX_MESSAGE_BYTES);
        options.setConnectTimeout(CONNECT_TIMEOUT_MILLIS).setReadIdleTimeout(SILENCE_LIMIT_S);
        if (settings.authorityPem() != null) {
            options.setSsl(true)
                    .setTrustOptions(new io.vertx.core.net.PemTrustOptions()
                            .addCertValue(Buffer.buffer(settings.authorityPem())));
            options.setHostnameVerificationAlgorithm("HTTPS");
        }
        client = MqttClient.create(context.owner(), options);
    }

    void open(List<String> subscriptions, Listener listener) {
        onLoop(() -> client.publishHandler(message ->
                        listener.received(message.topicName(), message.payload().getBytes()))
                .exceptionHandler(error -> LOG.debug("MQTT error", error))
                .closeHandler(closed -> listener.lost(new Conversation.Failure("the connection was lost", false)))
                .connect(address.port(), address.host())
                .onFailure(error -> listener.lost(explain(error)))
                .onSuccess(accepted -> connected(subscriptions, listener)));
    }

    @Override
    public void send(String topic, byte[] payload) {
        if (isClosed) {
            return;
        }
        unsentBytes.addAndGet(payload.length);
        onLoop(() -> publish(topic, payload));
    }

    /** The connection may have ended while this waited for the event loop. */
    private void publish(String topic, byte[] payload) {
        if (!client.isConnected()) {
            return;
        }
        client.publish(topic, Buffer.buffer(payload), MqttQoS.AT_MOST_ONCE, false, false)
                .onComplete(written -> {
                    long left = unsentBytes.addAndGet(-payload.length);
                    if (left < ROOM_BYTES && left + payload.length >= ROOM_BYTES) {
                        onRoom.run();
                    }
                });
    }

    @Override
    public boolean hasRoom() {
        return !isClosed && unsentBytes.get() < ROOM_BYTES;
    }

    void close() {
        isClosed = true;
        onLoop(this::disconnect);
    }

    private void connected(List<String> subscriptions, Listener listener) {
        if (isClosed) {
            disconnect();
            return;
        }
        onRoom = listener::hasRoomAgain;
        pingTimer = context.owner().setPeriodic(PING_PERIOD_MILLIS, timer -> client.ping());
        client.subscribe(subscriptions.stream().collect(Collectors.toMap(topic -> topic, topic -> 0)));
        listener.opened();
    }

    private void disconnect() {
        context.owner().cancelTimer(pingTimer);
        if (client.isConnected()) {
            client.disconnect();
        }
    }

    private void onLoop(Runnable action) {
        try {
            context.runOnContext(nothing -> action.run());
        } catch (RejectedExecutionException e) {
            LOG.debug("Vert.x has closed, and the connection with it", e);
        }
    }

    private static Conversation.Failure explain(Throwable error) {
        if (error instanceof MqttConnectionException refusal) {
            return switch (refusal.code()) {
                case CONNECTION_REFUSED_BAD_USER_NAME_OR_PASSWORD, CONNECTION_REFUSED_NOT_AUTHORIZED ->
                    new Conversation.Failure(
                            "it does not accept this agent's token; check the token, which must bear the agent's name and not be revoked",
                            true);
                case CONNECTION_REFUSED_SERVER_UNAVAILABLE -> new Conversation.Failure("it is not ready", false);
                default -> new Conversation.Failure("it refuses the connection (" + refusal.code() + ")", true);
            };
        }
        if (error instanceof javax.net.ssl.SSLException) {
            return new Conversation.Failure(
                    "TLS failed; check that it has --tls, that --ca is its authority, and that its certificate names"
                            + " this host and has not expired",
                    false);
        }
        String cause = error instanceof UnknownHostException ? "unknown host" : error.getMessage();
        return new Conversation.Failure(
                "it cannot be reached (" + cause + "); check that it runs, the address, and --ca if it has TLS", false);
    }
}
