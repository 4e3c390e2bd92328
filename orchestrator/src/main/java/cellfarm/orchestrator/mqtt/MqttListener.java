package cellfarm.orchestrator.mqtt;

import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Topic;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.mqtt.MqttAuth;
import io.vertx.mqtt.MqttEndpoint;
import io.vertx.mqtt.MqttServer;
import io.vertx.mqtt.MqttServerOptions;
import java.util.Collections;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Accepts agents, whose user name is their name and whose password is a token. It is no broker: it relays nothing. */
public final class MqttListener implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MqttListener.class);
    private static final int SIGN_IN_TIMEOUT_S = 30;

    private final Vertx vertx;
    private final Predicate<String> isToken;
    private final BiFunction<String, Peer, Conversation> conversations;
    private final MqttServer server;

    /**
     * Blocks until it listens.
     *
     * @param isToken may block
     * @param conversations opens one for the agent of that name
     */
    public MqttListener(
            Vertx vertx,
            String host,
            int port,
            Predicate<String> isToken,
            BiFunction<String, Peer, Conversation> conversations) {
        this.vertx = vertx;
        this.isToken = isToken;
        this.conversations = conversations;
        MqttServerOptions options = new MqttServerOptions()
                .setMaxMessageSize(Topic.MAX_MESSAGE_BYTES)
                .setMaxClientIdLength(256)
                .setTimeoutOnConnect(SIGN_IN_TIMEOUT_S);
        options.setTcpKeepAlive(true);
        server = MqttServer.create(vertx, options)
                .endpointHandler(this::signIn)
                .exceptionHandler(failure -> LOG.debug("a connection failed before it signed in", failure));
        try {
            server.listen(port, host).toCompletionStage().toCompletableFuture().join();
        } catch (CompletionException e) {
            throw new ExplainedException(
                    "cannot listen for agents on " + host + ":" + port + ": "
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage()
                            + "; stop the program that uses the port, or choose another MQTT port",
                    e);
        }
    }

    public int port() {
        return server.actualPort();
    }

    @Override
    public void close() {
        server.close().toCompletionStage().toCompletableFuture().join();
    }

    private void signIn(MqttEndpoint endpoint) {
        MqttAuth auth = endpoint.auth();
        if (auth == null || !Topic.NAME.matcher(auth.getUsername()).matches()) {
            endpoint.reject(MqttConnectReturnCode.CONNECTION_REFUSED_BAD_USER_NAME_OR_PASSWORD);
            return;
        }
        Context context = vertx.getOrCreateContext();
        AtomicBoolean gone = new AtomicBoolean();
        endpoint.closeHandler(ignored -> gone.set(true));
        endpoint.exceptionHandler(failure -> {
            LOG.debug("the connection of agent {} failed", auth.getUsername(), failure);
            new EndpointPeer(endpoint, context).close();
        });
        context.executeBlocking(() -> isToken.test(auth.getPassword()), false).onComplete(known -> {
            if (gone.get()) {
                return;
            }
            if (known.failed()) {
                endpoint.reject(MqttConnectReturnCode.CONNECTION_REFUSED_SERVER_UNAVAILABLE);
            } else if (known.result()) {
                accept(endpoint, conversations.apply(auth.getUsername(), new EndpointPeer(endpoint, context)));
            } else {
                endpoint.reject(MqttConnectReturnCode.CONNECTION_REFUSED_BAD_USER_NAME_OR_PASSWORD);
            }
        });
    }

    private static void accept(MqttEndpoint endpoint, Conversation conversation) {
        // An agent is sent its own topics and no others, whatever it subscribes to.
        endpoint.subscribeHandler(request -> endpoint.subscribeAcknowledge(
                        request.messageId(),
                        Collections.nCopies(request.topicSubscriptions().size(), MqttQoS.AT_MOST_ONCE)))
                .publishAutoAck(true)
                .publishHandler(message -> conversation.received(
                        message.topicName(), message.payload().getBytes()))
                .closeHandler(ignored -> conversation.closed())
                .accept(false);
    }
}
