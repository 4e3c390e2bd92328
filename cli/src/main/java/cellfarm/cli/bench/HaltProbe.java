package cellfarm.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.channel.ChannelPort;
import cellfarm.agent.host.AgentHost;
import cellfarm.agent.host.HostedChannel;
import cellfarm.agent.link.Links;
import cellfarm.cli.farm.Parts;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import cellfarm.core.regime.RegimeSource;
import cellfarm.schema.thread.Daemons;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Times the halt from the instrument's end of a real link: from writing a data line with a voltage past the limit until
 * the agent has written its halt, and until that has been read. Beside it, the same line goes to a thread that only sends it back.
 */
final class HaltProbe implements AutoCloseable {
    private static final RegimeSource REGIME =
            RegimeSource.of("probe.yaml", "name: probe\nsteps: [Charge at 1 A for 1 minute (1 ms period)]\n");
    private static final List<String> SMALL_JVM = List.of("-XX:+UseSerialGC", "-Xmx64m", "-XX:TieredStopAtLevel=1");
    private static final long LOOK_MILLIS = 10;

    final DescriptiveStatistics haltMillis = new DescriptiveStatistics();
    final DescriptiveStatistics writeMillis = new DescriptiveStatistics();
    final DescriptiveStatistics echoMillis = new DescriptiveStatistics();

    /** "pty" or "tcp". */
    final String linkKind;

    private final ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("halt probe"));
    private final BlockingQueue<Long> writesNanos = new LinkedBlockingQueue<>();
    private final Process unit;
    private final BufferedReader answers;
    private final AgentHost host;
    private long runId;

    HaltProbe(ScratchFarm farm) throws IOException, InterruptedException {
        Process started = Jvm.running(
                        SMALL_JVM,
                        OffendingUnit.class.getName(),
                        farm.data.root().toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        farm.lifecycle.atClose(() -> {
            started.getOutputStream().close();
            if (!started.waitFor(5, TimeUnit.SECONDS)) {
                started.descendants().forEach(ProcessHandle::destroyForcibly);
                started.destroyForcibly().waitFor();
            }
        });
        unit = started;
        answers = unit.inputReader(UTF_8);
        ByteLink echoing = Links.opener(answer(), Wires.BAUD).open();
        farm.lifecycle.atClose(echoing);
        threads.execute(() -> echo(echoing));
        String port = answer();
        linkKind = Links.isTcp(port) ? "tcp" : "pty";
        LinkOpener link = Links.opener(port, Wires.BAUD);
        host = AgentHost.start(
                farm.data.root().resolve("probe"),
                List.of(new HostedChannel(
                        "probe", Amplifier.nominal(() -> watched(link.open()), Clock.SYSTEM), Clock.SYSTEM, null, 0)),
                Parts.JOURNAL_LIMIT_BYTES);
    }

    private ByteLink watched(ByteLink link) {
        return new ForwardingLink(link) {
            @Override
            public void write(byte[] bytes) throws IOException {
                super.write(bytes);
                if (bytes[0] == 'H') {
                    writesNanos.add(System.nanoTime());
                }
            }
        };
    }

    /** One trip and one echo. */
    void trial() throws IOException, InterruptedException {
        runId++;
        order(new Command(
                runId,
                Command.Kind.START,
                runId,
                new Assignment(runId, runId, "probe", ScratchFarm.TYPE, REGIME, null)));
        String[] times = ask(OffendingUnit.OFFEND).split(" ", -1);
        long offendedNanos = Long.parseLong(times[0]);
        long haltedNanos = Long.parseLong(times[1]);
        haltMillis.addValue((haltedNanos - offendedNanos) / 1e6);
        // The agent may get to its clock only after the unit has read what it wrote.
        writeMillis.addValue((Math.min(haltedNanos, firstWriteAfter(offendedNanos)) - offendedNanos) / 1e6);
        while (port().status().state() != ChannelStatus.State.TRIPPED) {
            Thread.sleep(LOOK_MILLIS);
        }
        order(new Command(runId, Command.Kind.CLEAR, 0, null));
        echoMillis.addValue(Long.parseLong(ask(OffendingUnit.ECHO)) / 1e6);
    }

    /** Both processes read the computer's one monotonic clock. */
    private long firstWriteAfter(long offendedNanos) throws InterruptedException {
        Long writtenNanos;
        do {
            writtenNanos = writesNanos.poll(1, TimeUnit.MINUTES);
            if (writtenNanos == null) {
                throw new ExplainedException("the probe's two processes do not share a clock");
            }
        } while (writtenNanos < offendedNanos);
        return writtenNanos;
    }

    @Override
    public void close() {
        host.close();
        threads.shutdownNow();
    }

    private ChannelPort port() {
        return host.channels().get(0).port();
    }

    private void order(Command command) {
        Reply reply = port().submit(command).join();
        if (!reply.accepted()) {
            throw new ExplainedException("the probe's agent refused: " + reply.reason());
        }
    }

    private String ask(String order) throws IOException, InterruptedException {
        unit.getOutputStream().write((order + "\n").getBytes(UTF_8));
        unit.getOutputStream().flush();
        return answer();
    }

    private String answer() throws IOException, InterruptedException {
        try {
            return Optional.ofNullable(threads.submit(answers::readLine).get(1, TimeUnit.MINUTES))
                    .orElseThrow(() -> new IOException("the probe's instrument ended"));
        } catch (ExecutionException | TimeoutException e) {
            throw new IOException("the probe's instrument was not halted, or does not answer", e);
        }
    }

    private static void echo(ByteLink wire) {
        byte[] bytes = new byte[4096];
        try {
            while (!Thread.currentThread().isInterrupted()) {
                wire.write(Arrays.copyOf(bytes, wire.read(bytes, 100_000)));
            }
        } catch (IOException closed) {
            // A trial that still needs it reports that there is no answer.
            wire.close();
        }
    }
}
