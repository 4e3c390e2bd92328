package cellfarm.orchestrator.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ClusterMemberTest {
    private final UUID farm = UUID.randomUUID();

    @Test
    void aHaltForEachOfTenThousandChannelsPassesNewsThatIsStillBeingRead() throws Exception {
        CompletableFuture<Void> reading = new CompletableFuture<>();
        CompletableFuture<Void> read = new CompletableFuture<>();
        BlockingQueue<String> heard = new LinkedBlockingQueue<>();
        try (ClusterMember one = new ClusterMember(farm, "127.0.0.1", 0);
                ClusterMember other = new ClusterMember(farm, "127.0.0.1", 0)) {
            one.join(text -> {});
            other.expect(List.of(one.address(), other.address()));
            other.join(text -> {
                if (text.equals("news")) {
                    reading.complete(null);
                    read.join();
                } else if (text.equals("garbled")) {
                    throw new IllegalArgumentException(text);
                } else {
                    heard.add(text);
                }
            });
            for (int tries = 0; tries < 600 && !reading.isDone(); tries++) {
                one.announce(() -> "news");
                Thread.sleep(100);
            }
            assertThat(reading).isDone();

            for (int channel = 0; channel < 10_000; channel++) {
                if (channel == 5000) {
                    one.broadcast("garbled");
                }
                one.broadcast("halt " + channel);
            }

            // Parcels may overtake each other.
            Set<String> distinct = new HashSet<>();
            while (distinct.size() < 10_000) {
                String text = heard.poll(1, TimeUnit.MINUTES);
                assertThat(text).matches("halt \\d{1,4}");
                assertThat(distinct.add(text)).isTrue();
            }
        } finally {
            read.complete(null);
        }
    }

    @Test
    void aMemberOnItsOwnWritesNoNews() {
        CompletableFuture<Void> written = new CompletableFuture<>();
        try (ClusterMember alone = new ClusterMember(farm, "127.0.0.1", 0)) {
            alone.join(text -> {});

            alone.announce(() -> String.valueOf(written.complete(null)));
        }

        assertThat(written).isNotDone();
    }
}
