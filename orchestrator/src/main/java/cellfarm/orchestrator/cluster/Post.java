package cellfarm.orchestrator.cluster;

import cellfarm.schema.thread.Daemons;
import com.hazelcast.cluster.Member;
import com.hazelcast.config.Config;
import com.hazelcast.core.ExecutionCallback;
import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends lines of text to the other members, in two lanes: a halt must not wait behind the state of a whole rack. No
 * method waits, and any text may be lost.
 */
final class Post implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Post.class);
    private static final String LETTERS = "post";
    private static final String NEWS = "news";
    private static final int MOST_WAITING_PARCELS = 4096;
    private static final int MOST_WAITING_NEWS = 16;
    private static final int LINES_A_PARCEL = 256;

    /** A receipt may be lost too. */
    private static final long RECEIPT_WITHIN_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final HazelcastInstance hazelcast;
    private final Queue<String> unsent = new ConcurrentLinkedQueue<>();
    private final Map<Member, Long> unreadNewsNanos = new ConcurrentHashMap<>();
    private final ExecutorService sender = Executors.newSingleThreadExecutor(Daemons.named("cellfarm post"));

    Post(HazelcastInstance hazelcast) {
        this.hazelcast = hazelcast;
    }

    static void configure(Config config, Consumer<String> receiver) {
        Map.of(LETTERS, MOST_WAITING_PARCELS, NEWS, MOST_WAITING_NEWS)
                .forEach((lane, parcels) -> config.getExecutorConfig(lane)
                        .setPoolSize(1)
                        .setQueueCapacity(parcels)
                        .setStatisticsEnabled(false));
        config.getSerializationConfig()
                .addDataSerializableFactory(
                        Parcel.FACTORY_ID, classId -> new Parcel("", text -> deliver(text, receiver)));
    }

    /** Lines that come faster than they can be sent, as in an emergency stop, travel together. */
    void send(String line) {
        unsent.add(line);
        quietly(() -> sender.execute(() -> quietly(this::sendUnsent)));
    }

    /** Passes over a member that is still reading the last, and makes no text that nobody would get. */
    void sendNews(Supplier<String> line) {
        quietly(() -> {
            long nowNanos = System.nanoTime();
            unreadNewsNanos.values().removeIf(sentNanos -> nowNanos - sentNanos > RECEIPT_WITHIN_NANOS);
            List<Member> readers = others().filter(other -> !unreadNewsNanos.containsKey(other))
                    .toList();
            String text = readers.isEmpty() ? "" : line.get();
            for (Member reader : readers) {
                unreadNewsNanos.put(reader, nowNanos);
                submit(NEWS, text, reader, () -> unreadNewsNanos.remove(reader, nowNanos));
            }
        });
    }

    @Override
    public void close() {
        sender.shutdownNow();
    }

    /** One line that cannot be taken must not cost the halts behind it. */
    private static void deliver(String text, Consumer<String> receiver) {
        text.lines().forEach(line -> {
            try {
                receiver.accept(line);
            } catch (RuntimeException e) {
                LOG.warn("Ignoring a message from another orchestrator; is it newer? {}", e.toString());
            }
        });
    }

    private void sendUnsent() {
        String text = Stream.generate(unsent::poll)
                .limit(LINES_A_PARCEL)
                .takeWhile(Objects::nonNull)
                .collect(Collectors.joining("\n"));
        if (!text.isEmpty()) {
            others().forEach(other -> submit(LETTERS, text, other, () -> {}));
        }
    }

    private Stream<Member> others() {
        return hazelcast.getCluster().getMembers().stream().filter(member -> !member.localMember());
    }

    private void submit(String lane, String text, Member to, Runnable whenRead) {
        // Without a callback, Hazelcast now and then waits for the answer.
        hazelcast
                .getExecutorService(lane)
                .submitToMember(new Parcel(text, unused -> {}), to, new ExecutionCallback<Object>() {
                    @Override
                    public void onResponse(Object nothing) {
                        whenRead.run();
                    }

                    @Override
                    public void onFailure(Throwable failure) {
                        LOG.debug("A member did not take a parcel", failure);
                    }
                });
    }

    private static void quietly(Runnable sending) {
        try {
            sending.run();
        } catch (HazelcastException | IllegalStateException | RejectedExecutionException e) {
            LOG.debug("The cluster takes no parcel now", e);
        }
    }
}
