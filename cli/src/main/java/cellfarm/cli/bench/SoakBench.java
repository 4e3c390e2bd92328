package cellfarm.cli.bench;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.host.AgentHost;
import cellfarm.agent.host.HostedChannel;
import cellfarm.core.message.Hello;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import cellfarm.simulator.cell.Ageing;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm bench soak}. */
@Command(name = "soak", description = "Cycle a rack through a simulated month, and watch heap, threads and journals.")
final class SoakBench extends Benchmark {
    private static final int LOOKS = 5;
    private static final int MOST_WAITING_JOBS = 1000;
    private static final String STEPS = """
        - repeat: 100000
          until: %d hours
          log: every 10 minutes or 50 mV
          steps:
            - Charge at 0.25C until 4.15 V
            - Hold at 4.15 V until C/20
            - Rest for 1 hour
            - Discharge at 0.25C until 3.0 V
            - Rest for 1 hour
        """;

    @Option(names = "--days", paramLabel = "N", description = "Of simulated time (default: 30).")
    private double days = 30;

    @Option(names = "--channels", paramLabel = "N", description = "How many (default: ${DEFAULT-VALUE}).")
    private int channels = 100;

    @Override
    void checkOptions() {
        requireRange("--days", days, 0, 3650);
        requireRange("--channels", channels, 1, Hello.MOST_CHANNELS);
    }

    @Override
    Figures measure(ScratchFarm farm) throws IOException, InterruptedException {
        Turnstile turnstile = new Turnstile();
        AgentHost host = farm.host(IntStream.range(0, channels)
                .mapToObj(index -> channel(index, turnstile))
                .toList());
        farm.lifecycle.haltFirst(() -> {
            turnstile.close();
            host.halt();
        });
        farm.parts.worker(farm.database());
        long hours = Math.max(1, Math.round(24 * days));
        farm.submit(0, channels, STEPS.formatted(hours));
        Figures figures = new Figures().count("channels", "Channels", channels);
        long startNanos = System.nanoTime();
        for (int look = 1; look <= LOOKS; look++) {
            long dueMicros = hours * 3_600_000_000L * look / LOOKS;
            while (farm.hasActiveRuns() && farm.number("SELECT avg(test_time_us)::bigint FROM runs") < dueMicros) {
                advance(farm, host, turnstile);
            }
            String at = "at_" + 100 * look / LOOKS + "_pct_";
            figures.add(
                            at + "heap_mb",
                            "At " + 100 * look / LOOKS + " %: live heap, MB",
                            LiveHeap.afterFullCollectionBytes() / 1e6,
                            0)
                    .count(
                            at + "threads",
                            "  threads",
                            ManagementFactory.getThreadMXBean().getThreadCount())
                    .add(at + "journals_mb", "  journals, MB", sizeBytes(farm.data.agent()) / 1e6, 0)
                    .count(
                            at + "jobs_waiting",
                            "  jobs waiting",
                            farm.number("SELECT count(*) FROM jobs WHERE state = 'waiting'"))
                    .add(at + "elapsed_s", "  elapsed, s", secondsSince(startNanos), 0);
            console.say(100 * look / LOOKS + " % of the time has passed.");
        }
        while (farm.hasActiveRuns()) {
            advance(farm, host, turnstile);
        }
        farm.await("the analysis", farm::isAnalysed);
        farm.requireAllFinished();
        return figures.add("elapsed_s", "To the last result, s", secondsSince(startNanos), 0)
                .count("cycles", "Cycles", farm.number("SELECT count(*) FROM cycles"))
                .count("samples", "Samples stored", farm.number("SELECT sum(samples) FROM runs"))
                .add(
                        "database_mb",
                        "The database, MB",
                        farm.number("SELECT pg_database_size(current_database())") / 1e6,
                        0)
                .count("gaps", "Gaps", farm.number("SELECT sum(gaps) FROM runs"))
                .lost(farm.number("SELECT (SELECT sum(samples) FROM runs) - (SELECT sum(samples) FROM chunks)"));
    }

    /** Simulated time waits for the worker, which has real weeks for this in a lab. */
    private static void advance(ScratchFarm farm, AgentHost host, Turnstile turnstile) throws InterruptedException {
        farm.await(
                "the worker",
                () -> farm.number("SELECT count(*) FROM jobs WHERE state = 'waiting'") < MOST_WAITING_JOBS);
        turnstile.admit(
                host.channels().stream()
                        .filter(channel -> channel.port().status().run() != null)
                        .count(),
                Duration.ofMillis(500));
    }

    private static HostedChannel channel(int index, Turnstile turnstile) {
        SimulatedBench bench = SimulatedRack.bench(ScratchFarm.TYPE, index, 1, Instant.now(), Double.POSITIVE_INFINITY);
        bench.cell().ageBy(Ageing.TYPICAL);
        return new HostedChannel(
                SimulatedRack.channelName(index),
                Amplifier.nominal(turnstile.link(bench), bench.clock()),
                bench.clock(),
                new Hello.Cell(SimulatedRack.cellId(index), ScratchFarm.TYPE.name()),
                Double.POSITIVE_INFINITY);
    }

    /** A file that is deleted meanwhile counts for nothing. */
    private static long sizeBytes(Path path) {
        File[] inside = path.toFile().listFiles();
        return inside == null
                ? path.toFile().length()
                : Arrays.stream(inside)
                        .mapToLong(file -> sizeBytes(file.toPath()))
                        .sum();
    }
}
