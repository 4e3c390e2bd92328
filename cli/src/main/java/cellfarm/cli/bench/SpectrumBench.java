package cellfarm.cli.bench;

import cellfarm.analysis.impedance.ImpedanceEstimator;
import cellfarm.analysis.impedance.SampleSource;
import cellfarm.analysis.worker.Worker;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.sample.Chunk;
import cellfarm.schema.results.JobQueue;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm bench spectrum}. */
@Command(
        name = "spectrum",
        description = "One tone from a record on one core, then from stored runs by one worker and by two.")
final class SpectrumBench extends Benchmark {
    private static final int ROUNDS = 5;
    private static final int RUNS = 24;

    @Option(
            names = "--record-seconds",
            paramLabel = "S",
            description = "A record's length at 1 kHz (default: ${DEFAULT-VALUE}).")
    private int recordS = 1200;

    @Override
    void checkOptions() {
        requireRange("--record-seconds", recordS, 2, 20_000);
    }

    @Override
    Figures measure(ScratchFarm farm) throws IOException, InterruptedException {
        PreparedRuns prepared = new PreparedRuns(farm.database(), Signal.SINE);
        List<Chunk> chunks =
                LongStream.range(0, recordS).mapToObj(prepared::chunk).toList();
        SampleSource record = sink -> chunks.forEach(chunk -> {
            for (int row = 0; row < chunk.size(); row++) {
                sink.accept(chunk.timeS(row), chunk.voltageV(row), chunk.currentA(row));
            }
        });
        double samples = (double) recordS * Signal.CHUNK_SAMPLES;
        double[] roundsS = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            long startNanos = System.nanoTime();
            if (ImpedanceEstimator.estimate(record, List.of(Signal.SINE_HZ))
                            .points()
                            .size()
                    != 1) {
                throw new ExplainedException("the tone was not found");
            }
            roundsS[round] = secondsSince(startNanos);
        }

        console.say("Storing " + RUNS + " runs.");
        List<PreparedRuns.Run> runs = prepared.start(0, RUNS);
        prepared.extend(runs, 0, recordS);
        runs.forEach(run -> prepared.finish(run, recordS));
        farm.database().jdbi().useHandle(sql -> sql.execute("UPDATE soc_filters SET finished = true"));
        // The first round warms the code up.
        analyse(farm, runs, 2);
        // In turns, so that a change in the computer's speed falls on both.
        double oneS = 0;
        double twoS = 0;
        for (int round = 0; round < ROUNDS; round++) {
            oneS += analyse(farm, runs, 1) / ROUNDS;
            twoS += analyse(farm, runs, 2) / ROUNDS;
        }
        farm.requireAllFinished();
        return new Figures()
                .add(
                        "samples_per_s",
                        "Samples a second, from memory on one core",
                        samples / new DescriptiveStatistics(roundsS).getPercentile(50),
                        0)
                .add("one_worker_samples_per_s", "From the database: one worker", RUNS * samples / oneS, 0)
                .add("two_workers_samples_per_s", "  two workers", RUNS * samples / twoS, 0)
                .add("two_workers_gain", "  two against one", oneS / twoS, 2)
                .lost((long) recordS
                        * Signal.CHUNK_SAMPLES
                        * (RUNS - farm.number("SELECT count(*) FROM spectrum_points")));
    }

    private static double analyse(ScratchFarm farm, List<PreparedRuns.Run> runs, int workers)
            throws InterruptedException {
        farm.database().jdbi().useHandle(sql -> sql.execute("UPDATE jobs SET state = 'done'"));
        runs.forEach(run -> new JobQueue(farm.database()).recompute(run.id()));
        long startNanos = System.nanoTime();
        List<Worker> started = Stream.generate(() -> Worker.start(farm.database()))
                .limit(workers)
                .toList();
        try {
            farm.await("the analysis", farm::isAnalysed);
            return secondsSince(startNanos);
        } finally {
            started.forEach(Worker::close);
        }
    }
}
