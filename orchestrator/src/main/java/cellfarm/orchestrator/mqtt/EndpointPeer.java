package cellfarm.orchestrator.mqtt;

import cellfarm.core.message.Topic;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttEndpoint;

/** A {@link Peer} on a Vert.x connection. All its work is done on that connection's event loop. */
final class EndpointPeer implements Peer {
    /** An agent that has stopped reading is cut off before it fills the heap. */
    private static final long MAX_UNSENT_BYTES = 4L * Topic.MAX_MESSAGE_BYTES;

    private static final int MESSAGE_OVERHEAD_BYTES = 512;

    private final MqttEndpoint endpoint;
    private final Context context;
    private long unsentBytes;

    EndpointPeer(MqttEndpoint endpoint, Context context) {
        this.endpoint = endpoint;
        this.context = context;
    }

    @Override
    public void publish(String topic, byte[] payload) {
        whileConnected(() -> {
            long bytes = (long) payload.length + MESSAGE_OVERHEAD_BYTES;
            unsentBytes += bytes;
            if (unsentBytes > MAX_UNSENT_BYTES) {
                endpoint.close();
            } else {
                endpoint.publish(topic, Buffer.buffer(payload), MqttQoS.AT_MOST_ONCE, false, false)
                        .onComplete(written -> unsentBytes -= bytes);
            }
        });
    }

    @Override
    public void close() {
        whileConnected(endpoint::close);
    }

    private void whileConnected(Runnable action) {
        context.runOnContext(ignored -> {
            if (endpoint.isConnected()) {
                action.run();
            }
        });
    }
}
