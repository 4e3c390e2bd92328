package cellfarm.cli.bench;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Order;
import cellfarm.core.message.Reply;
import cellfarm.core.message.Topic;
import cellfarm.core.sample.Totals;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;

/**
 * Speaks for an agent's channels in a long test: each reports four times a second, sends a chunk every 30 s and obeys an
 * emergency stop. A report's test time is the time since {@code originNanos}, which tells a reader its true age.
 */
final class SlowChannels {
    static final long CHUNK_S = 30;
    private static final long REPORT_MILLIS = 250;

    private final StandIn agent;
    private final List<PreparedRuns.Run> runs;
    private final LongFunction<byte[]> payloadOf;
    private final long originNanos;
    private final long[] sent;
    private final Set<String> halted = ConcurrentHashMap.newKeySet();
    private final AtomicLong sentChunks = new AtomicLong();
    private volatile long lastHaltNanos;

    SlowChannels(StandIn agent, List<PreparedRuns.Run> runs, LongFunction<byte[]> payloadOf, long originNanos) {
        this.agent = agent;
        this.runs = runs;
        this.payloadOf = payloadOf;
        this.originNanos = originNanos;
        sent = new long[runs.size()];
    }

    void start(Hello hello) {
        agent.greet(hello, (address, payload) -> {
            if (address.topic() == Topic.WELCOME) {
                long startNanos = System.nanoTime();
                agent.repeat(REPORT_MILLIS, () -> report(Benchmark.secondsSince(startNanos)));
            } else if (address.topic() == Topic.COMMANDS) {
                obey(address.name(), Json.read(payload, Order.class).command());
            }
        });
    }

    long sentChunks() {
        return sentChunks.get();
    }

    int haltedChannels() {
        return halted.size();
    }

    long lastHaltNanos() {
        return lastHaltNanos;
    }

    private void report(double connectedS) {
        double timeS = Benchmark.secondsSince(originNanos);
        Totals totals = Totals.ZERO.after(1, 3.7, timeS);
        for (int at = 0; at < runs.size(); at++) {
            PreparedRuns.Run run = runs.get(at);
            boolean isHalted = halted.contains(run.channel());
            agent.publish(
                    Topic.STATE.of(run.channel()),
                    Json.toBytes(new ChannelStatus(
                            run.channel(),
                            isHalted ? ChannelStatus.State.TRIPPED : ChannelStatus.State.RUNNING,
                            isHalted ? "emergency stop" : "",
                            3.7 + 1e-5 * timeS,
                            1 - 1e-6 * timeS,
                            25 + 1e-4 * timeS,
                            new ChannelStatus.Run(run.id(), timeS, 1, 1, 1, "bench", 0.5 + 1e-5 * timeS, totals))));
            // Each channel has its own place in the half minute.
            if (!isHalted && connectedS > CHUNK_S * (sent[at] + (double) at / runs.size())) {
                sentChunks.incrementAndGet();
                agent.send(run, sent[at], payloadOf.apply(sent[at]++));
            }
        }
    }

    private void obey(String channel, Command command) {
        boolean isHalt = command.kind() == Command.Kind.ESTOP;
        if (isHalt && halted.add(channel)) {
            lastHaltNanos = System.nanoTime();
        }
        agent.publish(Topic.REPLIES.of(channel), Json.toBytes(new Reply(command.id(), isHalt, "")));
    }
}
