package cellfarm.orchestrator.chore;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.testing.Eventually;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.queue.Leases;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ChoresTest {
    private static final class Counted implements Chore {
        final AtomicInteger steps = new AtomicInteger();
        final AtomicInteger releases = new AtomicInteger();

        @Override
        public String name() {
            return "counting";
        }

        @Override
        public Duration interval() {
            return Duration.ofMillis(10);
        }

        @Override
        public boolean step() {
            steps.incrementAndGet();
            return false;
        }

        @Override
        public void release() {
            releases.incrementAndGet();
        }
    }

    @Test
    void oneNodeDoesAChoreAndAnotherTakesItOver() {
        Counted first = new Counted();
        Counted second = new Counted();
        try (Database database = TestDatabase.fresh()) {
            Chores leader = new Chores(database, List.of(first));
            Eventually.until("the first steps", () -> first.steps.get() > 0);
            Chores follower = new Chores(database, List.of(second));
            int before = first.steps.get();
            Eventually.until("the first goes on", () -> first.steps.get() > before + 20);
            assertThat(second.steps).hasValue(0);

            leader.close();
            assertThat(first.releases).hasValue(1);
            Eventually.until("the second steps", () -> second.steps.get() > 0);

            database.jdbi()
                    .useHandle(sql -> sql.execute(
                            "UPDATE leases SET holder = gen_random_uuid(), expires_at = now() + interval '1 day'"));
            Eventually.until("it lets go of a lease that it has lost", () -> second.releases.get() == 1);
            follower.close();
        }
    }

    @Test
    void aDeadHoldersLeaseLapses() {
        try (Database database = TestDatabase.fresh()) {
            Leases leases = new Leases(database);
            assertThat(leases.hold("a", UUID.randomUUID(), Duration.ofMillis(1)))
                    .isTrue();
            Eventually.until("another has it", () -> leases.hold("a", UUID.randomUUID(), Duration.ofHours(1)));
            assertThat(leases.hold("a", UUID.randomUUID(), Duration.ofHours(1))).isFalse();
        }
    }
}
