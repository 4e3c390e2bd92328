package cellfarm.orchestrator.mqtt;

import cellfarm.orchestrator.access.RateLimit;
import cellfarm.orchestrator.live.Frame;
import cellfarm.orchestrator.live.LiveFeed;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttEndpoint;
import io.vertx.mqtt.messages.MqttSubscribeMessage;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A client that follows channels' live state and can publish nothing. A slow one misses states, and is then sent each
 * channel's latest. All its work is done on its connection's event loop.
 */
final class Subscriber implements Consumer<Frame> {
    private static final int MOST_UNSENT_MESSAGES = 1024;

    private final MqttEndpoint endpoint;
    private final Context context;
    private final BooleanSupplier isAllowed;
    private final LiveTopics topics = new LiveTopics();
    private final RateLimit requests = new RateLimit(100, 4096);
    /** The channels whose latest state it has. */
    private final Set<String> current = new HashSet<>();

    private int unsent;

    private Subscriber(MqttEndpoint endpoint, Context context, BooleanSupplier isAllowed) {
        this.endpoint = endpoint;
        this.context = context;
        this.isAllowed = isAllowed;
    }

    static void serve(MqttEndpoint endpoint, Context context, LiveFeed feed, BooleanSupplier isAllowed) {
        Subscriber subscriber = new Subscriber(endpoint, context, isAllowed);
        endpoint.subscribeHandler(subscriber::subscribe)
                .unsubscribeHandler(request -> {
                    if (subscriber.admitsRequest()) {
                        request.topics().forEach(subscriber.topics::remove);
                        endpoint.unsubscribeAcknowledge(request.messageId());
                    }
                })
                // MQTT 3.1.1 has no other way to refuse a message.
                .publishHandler(message -> subscriber.hangUp())
                .closeHandler(ignored -> feed.remove(subscriber))
                .accept(false);
        feed.add(subscriber);
    }

    @Override
    public void accept(Frame frame) {
        context.runOnContext(ignored -> send(frame));
    }

    private void subscribe(MqttSubscribeMessage request) {
        if (admitsRequest()) {
            List<MqttQoS> granted = new ArrayList<>();
            request.topicSubscriptions().forEach(wish -> {
                granted.add(topics.add(wish.topicName()) ? MqttQoS.AT_MOST_ONCE : MqttQoS.FAILURE);
                current.removeIf(channel -> LiveTopics.covers(wish.topicName(), channel));
            });
            endpoint.subscribeAcknowledge(request.messageId(), granted);
        }
    }

    private boolean admitsRequest() {
        if (!requests.admits("")) {
            hangUp();
        }
        return endpoint.isConnected();
    }

    private void send(Frame frame) {
        if (!isAllowed.getAsBoolean()) {
            hangUp();
        }
        current.removeIf(frame::hasChanged);
        if (!endpoint.isConnected() || unsent >= MOST_UNSENT_MESSAGES) {
            return;
        }
        for (String channel : frame.names()) {
            if (topics.includes(channel) && current.add(channel)) {
                unsent++;
                endpoint.publish(
                                LiveTopics.of(channel),
                                Buffer.buffer(frame.json(channel)),
                                MqttQoS.AT_MOST_ONCE,
                                false,
                                false)
                        .onComplete(written -> unsent--);
            }
        }
    }

    private void hangUp() {
        if (endpoint.isConnected()) {
            endpoint.close();
        }
    }
}
