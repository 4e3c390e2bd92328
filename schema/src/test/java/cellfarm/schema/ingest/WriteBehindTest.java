package cellfarm.schema.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WriteBehindTest {
    private static final int TASKS = 4 * WriteBehind.MOST_WAITING;

    @Test
    void tasksRunInOrderAndFewWait() {
        List<Integer> order = new ArrayList<>();
        AtomicInteger done = new AtomicInteger();
        try (WriteBehind behind = new WriteBehind()) {
            IntStream.range(0, TASKS).forEach(task -> {
                behind.execute(() -> {
                    order.add(task);
                    done.incrementAndGet();
                });
                assertThat(task - done.get()).isLessThan(WriteBehind.MOST_WAITING);
            });
            behind.finish();
            assertThat(order).isEqualTo(IntStream.range(0, TASKS).boxed().toList());
        }
    }

    @Test
    void aFailureStopsTheRestAndReachesTheCaller() {
        AtomicInteger done = new AtomicInteger();
        try (WriteBehind behind = new WriteBehind()) {
            behind.execute(() -> {
                throw new IllegalArgumentException("the disk is full");
            });

            assertThatThrownBy(() -> IntStream.range(0, TASKS).forEach(task -> behind.execute(done::incrementAndGet)))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessage("the disk is full");
            assertThatThrownBy(behind::finish).hasMessage("the disk is full");
        }
        assertThat(done).hasValue(0);
    }

    @Test
    void closingWaitsForTheTaskUnderWayAndDropsTheRest() {
        Thread caller = Thread.currentThread();
        CompletableFuture<Boolean> begun = new CompletableFuture<>();
        CompletableFuture<Boolean> closing = new CompletableFuture<>();
        List<String> done = new ArrayList<>();
        try (WriteBehind behind = new WriteBehind()) {
            behind.execute(() -> {
                begun.complete(true);
                closing.join();
                while (caller.getState() != Thread.State.WAITING) {
                    Thread.onSpinWait();
                }
                done.add("under way");
            });
            behind.execute(() -> done.add("waiting"));
            begun.join();
            closing.complete(true);
        }
        assertThat(done).containsExactly("under way");
    }
}
