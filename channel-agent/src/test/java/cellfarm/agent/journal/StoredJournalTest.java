package cellfarm.agent.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.run.RunRecord;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class StoredJournalTest {
    private static final long LIMIT_BYTES = 16_000;

    private final SteppedClock clock = new SteppedClock();

    /** The checkpoint is the last sequence, so it says what a whole commit must have brought with it. */
    @Property(seed = "1", tries = 300)
    void keepsWholeCommitsThroughFailuresKillsAndPowerCuts(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        FaultyStorage storage = new FaultyStorage(random);
        long durable = 0;
        long acknowledged = 0;
        for (int life = 0; life < 12; life++) {
            storage.failAfter(random.nextInt(8));
            succeeds(() -> new StoredJournal(storage, clock, LIMIT_BYTES));
            maybeCutPower(storage, random);
            StoredJournal journal = new StoredJournal(storage, clock, LIMIT_BYTES);
            long last = journal.recoveredCheckpoint()
                    .map(state -> ByteBuffer.wrap(state).getLong())
                    .orElse(0L);
            List<Long> kept = Records.sequencesIn(journal);
            long first = last + 1 - kept.size();
            assertThat(last).isGreaterThanOrEqualTo(durable);
            assertThat(first).isLessThanOrEqualTo(acknowledged + 1);
            assertThat(kept)
                    .isEqualTo(LongStream.rangeClosed(first, last).boxed().toList());
            durable = last;
            for (int step = random.nextInt(15); step > 0; step--) {
                List<RunRecord> records = new ArrayList<>();
                for (int count = random.nextInt(4); count > 0; count--) {
                    records.add(Records.of(1, ++last, random.nextInt(600)));
                }
                journal.commit(
                        records,
                        ByteBuffer.allocate(8 + random.nextInt(50))
                                .putLong(last)
                                .array());
                storage.failAfter(random.nextInt(12));
                if (random.nextBoolean() && succeeds(journal::flush)) {
                    durable = last;
                }
                if (random.nextBoolean() && journal.start() < journal.end()) {
                    Backlog.Page page = journal.read(journal.start());
                    acknowledged = Math.max(
                            acknowledged,
                            page.records().get(page.records().size() - 1).sequence());
                    durable = Math.max(durable, acknowledged);
                    journal.release(page.end());
                }
            }
            maybeCutPower(storage, random);
        }
    }

    @Test
    void aSecondTornWriteCannotMendTheFirst() throws IOException {
        FaultyStorage storage = new FaultyStorage(new Random(1));
        StoredJournal journal = new StoredJournal(storage, clock, LIMIT_BYTES);
        journal.commit(List.of(Records.of(1, 1, 10)), new byte[1]);
        journal.flush();
        byte[] first = storage.read("checkpoint-1", 0, (int) storage.size("checkpoint-1"));
        journal.commit(List.of(Records.of(1, 2, 10)), new byte[1]);
        journal.flush();
        byte[] beginningOfSecond = storage.read("checkpoint-0", 0, 20);

        // The second checkpoint reached one file only, and that but for its beginning.
        storage.write("checkpoint-1", 0, first);
        storage.write("checkpoint-0", 0, new byte[20]);
        assertThat(Records.sequencesIn(new StoredJournal(storage, clock, LIMIT_BYTES)))
                .containsExactly(1L);
        // The next has the same generation, and so begins alike.
        storage.write("checkpoint-0", 0, beginningOfSecond);

        assertThat(Records.sequencesIn(new StoredJournal(storage, clock, LIMIT_BYTES)))
                .containsExactly(1L);
    }

    @Test
    void aFullDiskIsReportedAndLosesNothing() throws IOException {
        FaultyStorage storage = new FaultyStorage(new Random(1));
        StoredJournal journal = new StoredJournal(storage, clock, LIMIT_BYTES);
        storage.failAfter(0);
        for (int sequence = 1; sequence <= 3; sequence++) {
            journal.commit(List.of(Records.of(1, sequence, 900)), new byte[1]);
            assertThatThrownBy(journal::awaitDurable).hasMessageContaining("No space left");
        }
        assertThat(journal.trouble().orElseThrow()).contains("free some space");
        assertThat(Records.sequencesIn(journal)).isEmpty();
        storage.heal();
        journal.flush();
        assertThat(journal.trouble()).isEmpty();
        assertThat(Records.sequencesIn(journal)).containsExactly(1L, 2L, 3L);
    }

    @Test
    void aStalledDiskIsReported() throws IOException {
        StoredJournal journal = new StoredJournal(new FaultyStorage(new Random(1)), clock, LIMIT_BYTES);
        journal.commit(List.of(), new byte[1]);
        assertThat(journal.trouble()).isEmpty();
        clock.advanceMillis(11_000);
        assertThat(journal.trouble().orElseThrow()).contains("has not finished a write");
    }

    @Test
    void warnsBelowItsLimitAndFreesWhatIsAcknowledged() throws IOException {
        FaultyStorage storage = new FaultyStorage(new Random(1));
        StoredJournal journal = new StoredJournal(storage, clock, LIMIT_BYTES);
        for (int sequence = 1; journal.trouble().isEmpty(); sequence++) {
            journal.commit(List.of(Records.of(1, sequence, 200)), new byte[100]);
            journal.flush();
        }
        assertThat(journal.trouble().orElseThrow()).contains("near its limit");
        assertThat(bytesIn(storage)).isBetween(LIMIT_BYTES * 8 / 10, LIMIT_BYTES * 9 / 10);
        journal.release(journal.end());
        for (int commit = 0; commit < 1000; commit++) {
            journal.commit(List.of(), new byte[100]);
            journal.flush();
        }
        assertThat(journal.trouble()).isEmpty();
        assertThat(journal.isDrained()).isTrue();
        assertThat(bytesIn(storage)).isLessThan(LIMIT_BYTES / 10);
    }

    @Test
    void staysSmallWhileAcknowledgedAndMakesFewFilesWhileNot() throws IOException {
        FaultyStorage storage = new FaultyStorage(new Random(1));
        StoredJournal journal = new StoredJournal(storage, clock, 2L << 30);
        int sequence = 0;
        while (sequence < 200) {
            journal.commit(List.of(Records.of(1, ++sequence, 4000)), new byte[100]);
            journal.flush();
            journal.release(journal.end());
            assertThat(bytesIn(storage)).isLessThan(RecordLog.SMALL_SEGMENT_BYTES + 10_000);
        }
        while (sequence < 400) {
            journal.commit(List.of(Records.of(1, ++sequence, 4000)), new byte[100]);
            journal.flush();
        }

        assertThat(storage.list()).filteredOn(name -> name.endsWith(".log")).hasSize(2);
        assertThat(Records.sequencesIn(journal))
                .isEqualTo(LongStream.rangeClosed(201, 400).boxed().toList());
    }

    private static long bytesIn(FaultyStorage storage) {
        return storage.list().stream().mapToLong(storage::size).sum();
    }

    private static void maybeCutPower(FaultyStorage storage, Random random) {
        if (random.nextBoolean()) {
            storage.cutPower();
        }
        storage.heal();
    }

    private interface DiskWork {
        void run() throws IOException;
    }

    private static boolean succeeds(DiskWork work) {
        try {
            work.run();
            return true;
        } catch (IOException e) {
            assertThat(e).hasMessageContaining("No space left");
            return false;
        }
    }
}
