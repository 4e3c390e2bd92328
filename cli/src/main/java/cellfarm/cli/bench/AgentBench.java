package cellfarm.cli.bench;

import cellfarm.cli.terminal.UserFiles;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Hello;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cellfarm bench agent}. */
@Command(name = "agent", description = "The memory of an agent's process with its channels at 1 kHz.")
final class AgentBench extends Benchmark {
    @Option(names = "--seconds", paramLabel = "S", description = "How long it runs (default: ${DEFAULT-VALUE}).")
    private int seconds = 60;

    @Option(names = "--channels", paramLabel = "N", description = "How many (default: ${DEFAULT-VALUE}).")
    private int channels = 32;

    @Override
    void checkOptions() {
        requireRange("--seconds", seconds, 1, 3600);
        requireRange("--channels", channels, 1, Hello.MOST_CHANNELS);
        if (!Files.exists(Path.of("/proc/self/status"))) {
            throw new ExplainedException("this benchmark reads a process's memory from /proc, so it needs Linux");
        }
    }

    @Override
    Figures measure(ScratchFarm farm) throws IOException, InterruptedException {
        Path rack = farm.data.root().resolve("rack.yaml");
        farm.orchestrator();
        spawn(farm, "Wrote", "simulator", "--channels", Integer.toString(channels), "--write-rack", rack.toString());
        Process agent = spawn(
                farm,
                "is up",
                "agent",
                "--rack",
                rack.toString(),
                "--data",
                farm.data.root().toString());
        farm.await("the agent to connect", () -> farm.number("SELECT count(*) FROM cells") == channels);
        console.say("Running " + channels + " channels for " + seconds + " s.");
        Duration cpuBefore = agent.info().totalCpuDuration().orElseThrow();
        long startNanos = System.nanoTime();
        farm.submit(0, channels, RackBench.steps(seconds));
        Thread.sleep(1000L * seconds);
        farm.await("the runs", () -> !farm.hasActiveRuns());
        farm.requireAllFinished();
        List<String> status = Files.readAllLines(Path.of("/proc", Long.toString(agent.pid()), "status"));
        return new Figures()
                .count("channels", "Channels at 1 kHz", channels)
                .add("peak_resident_mb", "Most resident memory, MB", field(status, "VmHWM:") * 1024 / 1e6, 0)
                .count("threads", "Threads", field(status, "Threads:"))
                .add(
                        "busy_cores",
                        "Cores kept busy",
                        agent.info()
                                        .totalCpuDuration()
                                        .orElseThrow()
                                        .minus(cpuBefore)
                                        .toMillis()
                                / 1e3
                                / secondsSince(startNanos),
                        2)
                .lost(RackBench.missingSamples(farm, channels, seconds));
    }

    private static long field(List<String> status, String name) {
        return Long.parseLong(status.stream()
                .filter(line -> line.startsWith(name))
                .findFirst()
                .orElseThrow()
                .replaceAll("\\D", ""));
    }

    /** With this JVM's own options, which are the launcher's. Returns once it has printed the text. */
    private static Process spawn(ScratchFarm farm, String text, String... arguments)
            throws IOException, InterruptedException {
        Path log = farm.data.root().resolve(arguments[0] + ".log");
        Process process = Jvm.running(
                        ManagementFactory.getRuntimeMXBean().getInputArguments(), "cellfarm.cli.Main", arguments)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        farm.lifecycle.atClose(() -> {
            process.destroy();
            process.waitFor();
        });
        farm.await(
                "the " + arguments[0],
                () -> !process.isAlive() || UserFiles.readText(log).contains(text));
        if (!process.isAlive()) {
            throw new ExplainedException("the " + arguments[0] + " ended: " + UserFiles.readText(log));
        }
        return process;
    }
}
