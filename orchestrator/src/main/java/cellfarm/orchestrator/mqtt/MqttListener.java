package cellfarm.orchestrator.mqtt;

import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Topic;
import cellfarm.orchestrator.access.Protection;
import cellfarm.orchestrator.access.RateLimit;
import cellfarm.orchestrator.live.LiveFeed;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.access.Identity;
import cellfarm.schema.access.Keyring;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.mqtt.MqttAuth;
import io.vertx.mqtt.MqttEndpoint;
import io.vertx.mqtt.MqttServer;
import io.vertx.mqtt.MqttServerOptions;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Accepts agents, whose user name is their name and whose password is their token; and subscribers, with a person's
 * token under any name. It relays nothing between them.
 */
public final class MqttListener implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MqttListener.class);
    private static final int SIGN_IN_TIMEOUT_S = 30;

    private static final long RECHECK_MILLIS = 500;
    private static final int MOST_SUBSCRIBERS = 500;

    private final RateLimit strangersByAddress = new RateLimit(10, 50);
    private final Vertx vertx;
    private final UUID farmId;
    private final Tokens tokens;
    private final Keyring keyring;
    private final BiFunction<String, Peer, Conversation> conversations;
    private final LiveFeed feed;
    private final MqttServer server;

    /**
     * Blocks until it listens.
     *
     * @param conversations opens one for the agent of that name
     */
    public MqttListener(
            Vertx vertx,
            String host,
            int port,
            Protection protection,
            Database database,
            BiFunction<String, Peer, Conversation> conversations,
            Supplier<Map<String, RackControl.Live>> live) {
        this.vertx = vertx;
        feed = new LiveFeed(database, live);
        this.farmId = database.farmId();
        this.tokens = new Tokens(database);
        this.conversations = conversations;
        MqttServerOptions options = new MqttServerOptions()
                .setMaxMessageSize(Topic.MAX_MESSAGE_BYTES)
                .setMaxClientIdLength(256)
                .setTimeoutOnConnect(SIGN_IN_TIMEOUT_S);
        options.setTcpKeepAlive(true);
        protection.apply(host, options);
        keyring = new Keyring(tokens);
        server = MqttServer.create(vertx, options)
                .endpointHandler(this::signIn)
                .exceptionHandler(failure -> LOG.debug("a connection failed before it signed in", failure));
        try {
            server.listen(port, host).toCompletionStage().toCompletableFuture().join();
        } catch (CompletionException e) {
            keyring.close();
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
        feed.close();
        keyring.close();
        server.close().toCompletionStage().toCompletableFuture().join();
    }

    private void signIn(MqttEndpoint endpoint) {
        MqttAuth auth = endpoint.auth();
        if (auth == null || auth.getPassword() == null) {
            endpoint.reject(MqttConnectReturnCode.CONNECTION_REFUSED_BAD_USER_NAME_OR_PASSWORD);
            return;
        }
        if (keyring.recall(auth.getPassword()).isEmpty()
                && (keyring.isDatabaseAway()
                        || !strangersByAddress.admits(endpoint.remoteAddress().hostAddress()))) {
            endpoint.reject(MqttConnectReturnCode.CONNECTION_REFUSED_SERVER_UNAVAILABLE);
            return;
        }
        Context context = vertx.getOrCreateContext();
        AtomicBoolean gone = new AtomicBoolean();
        endpoint.closeHandler(ignored -> gone.set(true));
        endpoint.exceptionHandler(failure -> {
            LOG.debug("a connection from {} failed", endpoint.remoteAddress(), failure);
            new EndpointPeer(endpoint, context).close();
        });
        context.executeBlocking(() -> identify(auth), false).onComplete(known -> {
            if (gone.get()) {
                return;
            }
            if (known.failed()) {
                endpoint.reject(MqttConnectReturnCode.CONNECTION_REFUSED_SERVER_UNAVAILABLE);
            } else if (known.result().isEmpty()) {
                endpoint.reject(MqttConnectReturnCode.CONNECTION_REFUSED_BAD_USER_NAME_OR_PASSWORD);
            } else if (known.result().get().role() == Role.AGENT) {
                accept(endpoint, context, known.result().get());
            } else if (feed.watchers() < MOST_SUBSCRIBERS) {
                Subscriber.serve(
                        endpoint,
                        context,
                        feed,
                        () -> keyring.recall(auth.getPassword()).isPresent());
            } else {
                endpoint.reject(MqttConnectReturnCode.CONNECTION_REFUSED_SERVER_UNAVAILABLE);
            }
        });
    }

    private Optional<Identity> identify(MqttAuth auth) {
        return keyring.verify(auth.getPassword())
                .filter(token -> token.role() != Role.AGENT || token.name().equals(auth.getUsername()));
    }

    private void accept(MqttEndpoint endpoint, Context context, Identity agent) {
        GuardedConversation conversation = new GuardedConversation(
                agent.name(),
                farmId,
                new EndpointPeer(endpoint, context),
                channels -> context.executeBlocking(() -> tokens.objection(agent, channels), false),
                conversations);
        String secret = endpoint.auth().getPassword();
        long recheck = vertx.setPeriodic(RECHECK_MILLIS, timer -> {
            if (keyring.recall(secret).isEmpty()) {
                conversation.hangUp("its token was revoked");
            }
        });
        // An agent is sent its own topics and no others, whatever it subscribes to.
        endpoint.subscribeHandler(request -> endpoint.subscribeAcknowledge(
                        request.messageId(),
                        Collections.nCopies(request.topicSubscriptions().size(), MqttQoS.AT_MOST_ONCE)))
                .publishAutoAck(true)
                .publishHandler(message -> conversation.received(
                        message.topicName(), message.payload().getBytes()))
                .closeHandler(ignored -> {
                    vertx.cancelTimer(recheck);
                    conversation.closed();
                })
                .accept(false);
    }
}
