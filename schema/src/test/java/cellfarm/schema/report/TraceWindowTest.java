package cellfarm.schema.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.run.RunEvent;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.ingest.RecordStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TraceWindowTest {
    private static final int CHUNKS = 5000;
    private static final int SAMPLES_A_CHUNK = 4;

    /** Stretches of fast and of slow sampling, with events between, so that every size of group is both used and split. */
    @Test
    void everyWindowHoldsEachOfItsSamplesOnce() {
        SplittableRandom random = new SplittableRandom(7);
        try (Database database = TestDatabase.fresh()) {
            TestRun run = TestRun.assigned(database, "A1", "ch1").started();
            List<Sample> all = new ArrayList<>();
            long timeMicros = 0;
            for (int chunk = 0; chunk < CHUNKS; chunk++) {
                for (int row = 0; row < SAMPLES_A_CHUNK; row++) {
                    timeMicros += chunk % 4500 > 4400 ? 1_000_000 : random.nextInt(3) * 1000;
                    all.add(new Sample(
                            timeMicros, random.nextInt(3_000_000, 4_000_000), random.nextInt(1000), new int[] {
                                250, 260, 250, 250, 400
                            }));
                }
                run.add(Chunk.of(
                        1,
                        TestRun.CALIBRATION,
                        Totals.ZERO,
                        Totals.ZERO,
                        all.subList(all.size() - SAMPLES_A_CHUNK, all.size())));
                for (int events = random.nextInt(50) == 0 ? random.nextInt(40) : 0; events > 0; events--) {
                    run.add(new RunEvent.Gap(timeMicros, timeMicros, "test", 0));
                }
            }
            for (int from = 0; from < run.records().size(); from += 777) {
                new RecordStore(database)
                        .store(
                                "ch1",
                                run.records()
                                        .subList(
                                                from,
                                                Math.min(
                                                        from + 777,
                                                        run.records().size())));
            }
            assertThat(database
                            .jdbi()
                            .withHandle(sql -> sql.select("SELECT DISTINCT records FROM chunk_groups")
                                    .mapTo(Integer.class)
                                    .set())
                            .stream()
                            .sorted())
                    .containsExactly(16, 256, 4096);

            check(database, run.id(), all, 0, timeMicros, 2);
            for (int trial = 0; trial < 60; trial++) {
                int first = random.nextInt(all.size());
                int last = first + (int) Math.pow(all.size() - first, Math.sqrt(random.nextDouble())) - 1;
                check(
                        database,
                        run.id(),
                        all,
                        all.get(first).timeMicros(),
                        all.get(last).timeMicros(),
                        1 << random.nextInt(10));
            }
            assertThat(TraceWindow.read(database, run.id(), timeMicros + 1, timeMicros + 9, 10)
                            .samples())
                    .isEmpty();
        }
    }

    private static void check(
            Database database, long runId, List<Sample> all, long fromMicros, long toMicros, int buckets) {
        DoubleSummaryStatistics inside = all.stream()
                .filter(sample -> sample.timeMicros() >= fromMicros && sample.timeMicros() <= toMicros)
                .mapToDouble(sample -> sample.voltageCounts() / 1e6)
                .summaryStatistics();
        Trace trace = TraceWindow.read(database, runId, fromMicros, toMicros, buckets);
        assertThat(trace.samples().stream().mapToLong(Long::longValue).sum()).isEqualTo(inside.getCount());
        assertThat(Collections.min(trace.voltageV().min())).isCloseTo(inside.getMin(), within(1e-6));
        assertThat(Collections.max(trace.voltageV().max())).isCloseTo(inside.getMax(), within(1e-6));
        assertThat(IntStream.range(0, trace.samples().size())
                                .mapToDouble(at -> trace.samples().get(at)
                                        * trace.voltageV().mean().get(at))
                                .sum()
                        / inside.getCount())
                .isCloseTo(inside.getAverage(), within(1e-6));
        assertThat(trace.timeS()).isSorted().hasSizeLessThanOrEqualTo(buckets);
    }
}
