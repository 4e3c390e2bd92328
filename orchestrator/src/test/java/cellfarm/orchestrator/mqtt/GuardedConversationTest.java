package cellfarm.orchestrator.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.message.Json;
import cellfarm.core.message.Topic;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class GuardedConversationTest {
    private static final int FLOOD = 50_000;

    private final List<String> passed = new ArrayList<>();
    private final List<Peer> peers = new ArrayList<>();

    @Test
    void aFloodIsThinnedButRecordsAndTheAnswerToAStopPass() {
        GuardedConversation guard = new GuardedConversation(
                "bench",
                UUID.randomUUID(),
                new Ends(),
                channels -> Future.succeededFuture(Optional.empty()),
                (agent, peer) -> {
                    peers.add(peer);
                    return new Ends();
                });
        guard.received(Topic.HELLO.of("bench"), Json.toBytes(Map.of("channels", List.of(Map.of("name", "ch1")))));
        for (int count = 0; count < FLOOD; count++) {
            guard.received(Topic.STATE.of("ch1"), new byte[0]);
        }
        assertThat(passed.size()).isBetween(1000, FLOOD / 2);
        passed.clear();

        peers.get(0).publish(Topic.COMMANDS.of("ch1"), new byte[0]);
        guard.received(Topic.REPLIES.of("ch1"), new byte[0]);
        guard.received(Topic.RECORDS.of("ch1"), new byte[0]);
        guard.received(Topic.RECORDS.of("ch2"), new byte[0]);

        assertThat(passed).containsExactly(Topic.REPLIES.of("ch1"), Topic.RECORDS.of("ch1"), "closed");
    }

    private final class Ends implements Peer, Conversation {
        @Override
        public void received(String topic, byte[] payload) {
            passed.add(topic);
        }

        @Override
        public void closed() {
            passed.add("closed");
        }

        @Override
        public void publish(String topic, byte[] payload) {}

        @Override
        public void close() {}
    }
}
