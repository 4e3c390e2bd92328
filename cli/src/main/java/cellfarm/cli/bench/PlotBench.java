package cellfarm.cli.bench;

import static java.util.Objects.requireNonNull;

import cellfarm.cli.client.FarmClient;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm bench plot}. */
@Command(
        name = "plot",
        description = "Plots of every width of a long run over HTTP, beside SQL over a row for each sample.")
final class PlotBench extends Benchmark {
    private static final int BUCKETS = 1000;
    private static final int PLACES = 5;
    private static final double NARROWEST_S = 0.1;
    private static final double WIDTH_STEP = Math.sqrt(2);
    private static final long MOST_BASELINE_S = 5000;

    @Option(
            names = "--million-samples",
            paramLabel = "N",
            description = "The run's length (default: ${DEFAULT-VALUE}).")
    private int millions = 100;

    private final SplittableRandom random = new SplittableRandom(1);
    private long missedSamples;

    /** The times of a run's plots: the width whose median is slowest, and the whole run. */
    private record Timing(double slowestMillis, double slowestWidthS, double wholeMillis) {}

    @Override
    void checkOptions() {
        requireRange("--million-samples", millions, 1, 10_000);
    }

    @Override
    Figures measure(ScratchFarm farm) throws IOException {
        long seconds = 1000L * millions;
        PreparedRuns prepared = new PreparedRuns(farm.database(), Signal.RAMP);
        List<PreparedRuns.Run> run = prepared.start(0, 1);
        FarmClient client = farm.client();
        console.say("Storing a tenth of the run.");
        prepared.extend(run, 0, seconds / 10);
        // The first round warms the code up.
        time(client, run.get(0), seconds / 10);
        Timing tenth = time(client, run.get(0), seconds / 10);
        console.say("Storing the rest.");
        prepared.extend(run, seconds / 10, seconds);
        Timing full = time(client, run.get(0), seconds);

        console.say("Baseline: a row for each sample.");
        SampleRows rows = new SampleRows(farm.database(), prepared);
        int baselineS = (int) Math.min(seconds, MOST_BASELINE_S);
        rows.append(baselineS, 1);
        farm.database().jdbi().useHandle(sql -> sql.execute("VACUUM ANALYZE sample_rows"));
        long startNanos = System.nanoTime();
        long aggregated = rows.aggregate(0, baselineS * Signal.CHUNK_MICROS, BUCKETS);
        return new Figures()
                .add("baseline_whole_run_ms", "Baseline: all of its samples, ms", 1000 * secondsSince(startNanos), 0)
                .count("baseline_samples", "  samples", aggregated)
                .count("samples", "Samples in the run", seconds * Signal.CHUNK_SAMPLES)
                .add("slowest_window_ms", "Slowest width of window, ms", full.slowestMillis(), 1)
                .add("slowest_window_s", "  that width, s", full.slowestWidthS(), 1)
                .add("whole_run_ms", "The whole run, ms", full.wholeMillis(), 1)
                .add("tenth_slowest_window_ms", "At a tenth of the length: slowest width, ms", tenth.slowestMillis(), 1)
                .add("tenth_whole_run_ms", "  the whole run, ms", tenth.wholeMillis(), 1)
                .lost(missedSamples);
    }

    private Timing time(FarmClient client, PreparedRuns.Run run, long runS) {
        Timing timing = null;
        for (double widthS = runS; widthS >= NARROWEST_S; widthS /= WIDTH_STEP) {
            double[] millis = new double[PLACES];
            for (int place = 0; place < PLACES; place++) {
                long fromMillis = (long) (1000 * random.nextDouble() * (runS - widthS));
                long toMillis = fromMillis + (long) (1000 * widthS);
                long startNanos = System.nanoTime();
                JsonNode trace = client.connection.get(String.format(
                        Locale.ROOT,
                        "runs/%d/trace?buckets=%d&from_s=%.3f&to_s=%.3f",
                        run.id(),
                        BUCKETS,
                        fromMillis / 1e3,
                        toMillis / 1e3));
                millis[place] = 1000 * secondsSince(startNanos);
                missedSamples += Math.abs(toMillis
                        - Math.max(1, fromMillis)
                        + 1
                        - trace.path("samples")
                                .valueStream()
                                .mapToLong(JsonNode::asLong)
                                .sum());
            }
            double median = new DescriptiveStatistics(millis).getPercentile(50);
            if (timing == null || median > timing.slowestMillis()) {
                timing = new Timing(median, widthS, timing == null ? median : timing.wholeMillis());
            }
        }
        return requireNonNull(timing);
    }
}
