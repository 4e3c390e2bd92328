package cellfarm.cli.bench;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.host.AgentHost;
import cellfarm.agent.host.HostedChannel;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Hello;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm bench rack}. */
@Command(name = "rack", description = "The whole path in real time at 1 kHz, and the time to a halt under that load.")
final class RackBench extends Benchmark {
    static final int STEP_S = 30;
    private static final double RAMP_SHARE = 0.8;
    private static final long BURST_MICROS = 16_000;

    @Option(names = "--seconds", paramLabel = "S", description = "How long to measure (default: ${DEFAULT-VALUE}).")
    private int seconds = 180;

    @Option(
            names = "--warm-up",
            paramLabel = "S",
            description = "How long to run before that (default: ${DEFAULT-VALUE}).")
    private int warmUpS = 90;

    @Option(names = "--channels", paramLabel = "N", description = "How many (default: ${DEFAULT-VALUE}).")
    private int channels = 256;

    @Override
    void checkOptions() {
        requireRange("--seconds", seconds, 1, 3600);
        requireRange("--warm-up", warmUpS, 0, 3600);
        requireRange("--channels", channels, 1, Hello.MOST_CHANNELS);
    }

    /** Steps of discharge and charge, every sample stored, that last at least so long. */
    static String steps(int seconds) {
        return IntStream.range(0, (seconds + STEP_S - 1) / STEP_S)
                .mapToObj(step -> "- " + (step % 2 == 0 ? "Discharge" : "Charge") + " at 10 A for " + STEP_S
                        + " s (1 ms period)\n")
                .collect(Collectors.joining());
    }

    @Override
    Figures measure(ScratchFarm farm) throws IOException, InterruptedException {
        // The probe trips some hundreds of times, on purpose.
        System.setProperty("org.slf4j.simpleLogger.log.cellfarm.agent.channel.Station", "error");
        LongAccumulator lagMicros = new LongAccumulator(Math::max, 0);
        AgentHost host = farm.host(IntStream.range(0, channels)
                .mapToObj(index -> channel(index, lagMicros))
                .toList());
        farm.parts.worker(farm.database());
        farm.parts.putChannelsFirst();
        HaltProbe probe = new HaltProbe(farm);
        farm.lifecycle.atClose(probe);
        console.say("Starting " + channels + " channels, and warming up.");
        int regimeS = warmUpS + seconds + 1;
        warmUp(farm, probe, regimeS);
        probe.haltMillis.clear();
        probe.writeMillis.clear();
        probe.echoMillis.clear();
        lagMicros.reset();

        console.say("Measuring for " + seconds + " s.");
        long samplesBefore = storedSamples(farm);
        double cpuBeforeS = cpuS();
        long backlogBytes = 0;
        long startNanos = System.nanoTime();
        do {
            probe.trial();
            backlogBytes = Math.max(
                    backlogBytes,
                    host.channels().stream()
                            .mapToLong(channel -> channel.journal().backlogBytes())
                            .sum());
        } while (secondsSince(startNanos) < seconds);
        double measuredS = secondsSince(startNanos);
        double bytesPerSample =
                (double) farm.number("SELECT coalesce(sum(length(payload)), 0) FROM chunks") / storedSamples(farm);
        Figures figures = new Figures()
                .count("channels", "Channels at 1 kHz", channels)
                .add("samples_per_s", "Samples stored a second", (storedSamples(farm) - samplesBefore) / measuredS, 0)
                .add("busy_cores", "Cores kept busy, with PostgreSQL", (cpuS() - cpuBeforeS) / measuredS, 2)
                .add("reading_lag_s", "Longest that a line waited for its agent, s", lagMicros.get() / 1e6, 3)
                .add(
                        "backlog_s",
                        "Most that the journals held, in s of samples",
                        backlogBytes / bytesPerSample / channels / 1000,
                        2);
        farm.await("the runs", () -> !farm.hasActiveRuns());
        startNanos = System.nanoTime();
        farm.await("the analysis", farm::isAnalysed);
        farm.requireAllFinished();
        figures.add("results_after_s", "From the last run's end to the last result, s", secondsSince(startNanos), 1)
                .lost(missingSamples(farm, channels, regimeS));
        return addHalts(figures, probe);
    }

    private static Figures addHalts(Figures figures, HaltProbe probe) {
        return figures.text("link", "Halts timed over", probe.linkKind)
                .count("halts", "Halts", probe.haltMillis.getN())
                .add(
                        "halt_write_median_ms",
                        "From offending sample to the halt's write, ms: median",
                        probe.writeMillis.getPercentile(50),
                        2)
                .add("halt_write_p99_ms", "  99th percentile", probe.writeMillis.getPercentile(99), 2)
                .add("halt_median_ms", "Until the unit has read it, ms: median", probe.haltMillis.getPercentile(50), 2)
                .add("halt_p99_ms", "  99th percentile", probe.haltMillis.getPercentile(99), 2)
                .add("halt_max_ms", "  longest", probe.haltMillis.getMax(), 2)
                .add("echo_median_ms", "A bare echo, ms: median", probe.echoMillis.getPercentile(50), 2)
                .add("echo_p99_ms", "  99th percentile", probe.echoMillis.getPercentile(99), 2);
    }

    private void warmUp(ScratchFarm farm, HaltProbe probe, int regimeS) throws IOException, InterruptedException {
        long startNanos = System.nanoTime();
        // A few at a time, as a lab starts them: all at once on a cold JVM, they would starve its compiler.
        for (int started = 0; started < channels || secondsSince(startNanos) < warmUpS; ) {
            int due = (int) Math.min(channels, 1 + channels * secondsSince(startNanos) / (RAMP_SHARE * warmUpS + 1e-6));
            if (due > started) {
                farm.submit(started, due, steps(regimeS));
                started = due;
            }
            probe.trial();
        }
    }

    /** Every step must have stored a sample for each of its milliseconds. */
    static long missingSamples(ScratchFarm farm, int channels, int regimeS) {
        return 1000L * STEP_S * channels * steps(regimeS).lines().count()
                - farm.number("SELECT coalesce(sum(least(samples, " + 1000 * STEP_S
                        + ")), 0) FROM (SELECT sum(samples) AS samples FROM chunks GROUP BY run_id, step_count) steps");
    }

    private static HostedChannel channel(int index, LongAccumulator lagMicros) {
        SimulatedBench bench = SimulatedRack.bench(ScratchFarm.TYPE, index, 1, Instant.now(), Double.POSITIVE_INFINITY);
        return new HostedChannel(
                SimulatedRack.channelName(index),
                Amplifier.nominal(() -> new PacedLink(bench, BURST_MICROS, lagMicros), Clock.SYSTEM),
                Clock.SYSTEM,
                new Hello.Cell(SimulatedRack.cellId(index), ScratchFarm.TYPE.name()),
                0);
    }

    private static long storedSamples(ScratchFarm farm) {
        return farm.number("SELECT sum(samples) FROM runs");
    }
}
