package cellfarm.cli.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.channel.ChannelPort;
import cellfarm.agent.host.AgentHost;
import cellfarm.agent.host.HostedChannel;
import cellfarm.cli.farm.Parts;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import cellfarm.core.regime.RegimeSource;
import cellfarm.simulator.bench.SimulatedRack;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAccumulator;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Times the halt from the instrument's end of a real link: from writing a data line with a voltage past the limit until
 * the agent has written its halt, and until that has been read. Beside it, the same line goes to a thread that only sends it back.
 */
final class HaltProbe implements AutoCloseable {
    private static final byte[] OFFENDING_COUNTS = "06740845".getBytes(US_ASCII);
    private static final byte[] DATA_LINE = ("D" + "0".repeat(36) + "\n").getBytes(US_ASCII);
    private static final RegimeSource REGIME =
            RegimeSource.of("probe.yaml", "name: probe\nsteps: [Charge at 1 A for 1 minute (1 ms period)]\n");
    private static final long BETWEEN_MILLIS = 40;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Future<?>> tasks = new ArrayList<>();
    private final BlockingQueue<Long> haltsNanos = new LinkedBlockingQueue<>();
    private final BlockingQueue<Long> writesNanos = new LinkedBlockingQueue<>();
    private final AtomicLong unansweredNanos = new AtomicLong();
    private final AgentHost host;
    private final ByteLink echoed;
    private volatile boolean armed;
    private volatile boolean closed;
    private long runId;

    final DescriptiveStatistics haltMillis = new DescriptiveStatistics();
    final DescriptiveStatistics writeMillis = new DescriptiveStatistics();
    final DescriptiveStatistics echoMillis = new DescriptiveStatistics();

    HaltProbe(ScratchFarm farm, Wires wires) throws IOException, InterruptedException {
        Wires.Wire toAgent = wires.next();
        Wires.Wire toEcho = wires.next();
        tasks.add(threads.submit(() -> playUnit(toAgent.unit().open())));
        ByteLink echoing = toEcho.host().open();
        tasks.add(threads.submit(() -> echo(echoing)));
        echoed = toEcho.unit().open();
        host = AgentHost.start(
                farm.data.root().resolve("probe"),
                List.of(new HostedChannel(
                        "probe",
                        Amplifier.nominal(() -> watched(toAgent.host().open()), Clock.SYSTEM),
                        Clock.SYSTEM,
                        null,
                        0)),
                Parts.JOURNAL_LIMIT_BYTES);
    }

    private ByteLink watched(ByteLink link) {
        return new ByteLink() {
            @Override
            public int read(byte[] into, long timeoutMicros) throws IOException {
                return link.read(into, timeoutMicros);
            }

            @Override
            public void write(byte[] bytes) throws IOException {
                link.write(bytes);
                long sinceNanos = unansweredNanos.get();
                if (sinceNanos != 0 && bytes[0] == 'H' && unansweredNanos.compareAndSet(sinceNanos, 0)) {
                    writesNanos.add(System.nanoTime() - sinceNanos);
                }
            }

            @Override
            public void close() {
                link.close();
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
        Thread.sleep(BETWEEN_MILLIS);
        armed = true;
        Long nanos = haltsNanos.poll(1, TimeUnit.MINUTES);
        if (nanos == null) {
            throw new ExplainedException("the probe's agent did not halt: " + port().status());
        }
        haltMillis.addValue(nanos / 1e6);
        writeMillis.addValue(writesNanos.take() / 1e6);
        while (port().status().state() != ChannelStatus.State.TRIPPED) {
            Thread.sleep(BETWEEN_MILLIS / 4);
        }
        order(new Command(runId, Command.Kind.CLEAR, 0, null));
        byte[] answer = new byte[DATA_LINE.length];
        long startNanos = System.nanoTime();
        echoed.write(DATA_LINE);
        for (int count = 0; count < answer.length; ) {
            count += echoed.read(answer, 1_000_000);
        }
        echoMillis.addValue(1000 * Benchmark.secondsSince(startNanos));
    }

    @Override
    public void close() {
        host.close();
        closed = true;
        echoed.close();
        tasks.forEach(task -> task.cancel(true));
        threads.shutdown();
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

    private @Nullable Void playUnit(ByteLink wire) throws IOException {
        byte[] bytes = new byte[4096];
        long offendedNanos = 0;
        try (wire;
                ByteLink unit = new PacedLink(
                        SimulatedRack.bench(ScratchFarm.TYPE, 0, 1, Instant.now(), Double.POSITIVE_INFINITY),
                        1000,
                        new LongAccumulator(Math::max, 0))) {
            while (!closed) {
                int count = wire.read(bytes, 2000);
                if (offendedNanos != 0 && count > 0 && bytes[0] == 'H') {
                    haltsNanos.add(System.nanoTime() - offendedNanos);
                    offendedNanos = 0;
                }
                unit.write(Arrays.copyOf(bytes, count));
                count = unit.read(bytes, 0);
                if (armed && count >= DATA_LINE.length && bytes[0] == 'D') {
                    armed = false;
                    System.arraycopy(OFFENDING_COUNTS, 0, bytes, 1, OFFENDING_COUNTS.length);
                    offendedNanos = System.nanoTime();
                    unansweredNanos.set(offendedNanos);
                }
                if (count > 0) {
                    wire.write(Arrays.copyOf(bytes, count));
                }
            }
        }
        return null;
    }

    private @Nullable Void echo(ByteLink wire) throws IOException {
        byte[] bytes = new byte[4096];
        try (wire) {
            while (!closed) {
                wire.write(Arrays.copyOf(bytes, wire.read(bytes, 100_000)));
            }
        }
        return null;
    }
}
