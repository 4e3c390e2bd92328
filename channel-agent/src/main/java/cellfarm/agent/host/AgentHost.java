package cellfarm.agent.host;

import cellfarm.agent.channel.ChannelAgent;
import cellfarm.agent.journal.FileJournal;
import cellfarm.agent.link.Links;
import cellfarm.agent.uplink.Uplink;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Hello;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The channels of one agent process: a journal, an agent and a thread for each. */
public final class AgentHost implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(AgentHost.class);
    private static final long COMMIT_PERIOD_MICROS = 500_000;
    private static final long LONGEST_SIMULATED_COMMIT_PERIOD_MICROS = 60_000_000;
    private static final Duration HALT_WITHIN = Duration.ofSeconds(15);

    private final List<Uplink.Channel> channels = new ArrayList<>();
    private final List<ChannelThread> threads = new ArrayList<>();
    private final Runnable withdrawLastAction = Links.beforePortsClose(this::halt);

    private AgentHost() {}

    /**
     * Connects to every instrument, which halts it, and starts the agents. If any cannot be reached, the others are
     * still halted, and one message names all that failed. That is only a warning when there are runs to carry on.
     */
    public static AgentHost start(Path folder, List<HostedChannel> hosted, long journalLimitBytes) {
        AgentHost host = new AgentHost();
        try {
            List<String> failures = new ArrayList<>();
            for (HostedChannel channel : hosted) {
                try {
                    host.add(journalOf(folder, channel.name()), channel, journalLimitBytes);
                } catch (IOException e) {
                    failures.add("channel " + channel.name() + ": " + e.getMessage());
                }
            }
            boolean hasRuns = host.channels.stream()
                    .anyMatch(channel -> channel.port().status().run() != null);
            if (!failures.isEmpty() && (!hasRuns || host.channels.size() < hosted.size())) {
                throw new ExplainedException(String.join(System.lineSeparator(), failures));
            }
            failures.forEach(LOG::warn);
            host.threads.forEach(ChannelThread::start);
            return host;
        } catch (RuntimeException e) {
            host.close();
            throw e;
        }
    }

    public static Path journalOf(Path folder, String channel) {
        return folder.resolve("journals").resolve(channel);
    }

    public synchronized List<Uplink.Channel> channels() {
        return List.copyOf(channels);
    }

    /** Switches every output off, and returns when the agents have confirmed it and stopped. May be repeated. */
    public synchronized void halt() {
        threads.forEach(ChannelThread::requestStop);
        for (int index = 0; index < threads.size(); index++) {
            if (!threads.get(index).awaitStop(HALT_WITHIN)) {
                LOG.error(
                        "ALARM: the halt of {} is not confirmed; disconnect its cell",
                        channels.get(index).description().name());
            }
        }
    }

    @Override
    public synchronized void close() {
        halt();
        withdrawLastAction.run();
        for (Uplink.Channel channel : channels) {
            try {
                channel.journal().close();
            } catch (ExplainedException e) {
                LOG.error("{}: {}", channel.description().name(), e.getMessage());
            }
        }
    }

    private synchronized void add(Path folder, HostedChannel channel, long journalLimitBytes) throws IOException {
        // The journal's lock comes first: a second process must not halt a unit that the first is driving.
        FileJournal journal = FileJournal.open(folder, journalLimitBytes);
        ChannelAgent agent;
        try {
            agent = new ChannelAgent(
                    channel.name(),
                    channel.instrument(),
                    channel.journalView().apply(journal),
                    channel.clock(),
                    commitPeriodMicros(channel),
                    channel.recovery(),
                    channel.certificates());
            ChannelThread thread = new ChannelThread(
                    channel.name(), agent, channel.lockstepSpeed() > 0 ? journal::awaitRoom : () -> {});
            channels.add(new Uplink.Channel(
                    new Hello.Channel(
                            channel.name(),
                            channel.instrument().capabilities(),
                            channel.cell(),
                            channel.certificates()),
                    agent,
                    journal));
            threads.add(thread);
        } catch (RuntimeException e) {
            journal.close();
            throw e;
        }
        channel.certificates()
                .forEach(certificate ->
                        certificate.reminder(channel.clock().now()).ifPresent(LOG::warn));
        agent.connect();
    }

    private static long commitPeriodMicros(HostedChannel channel) {
        return (long) Math.min(
                LONGEST_SIMULATED_COMMIT_PERIOD_MICROS, COMMIT_PERIOD_MICROS * Math.max(1, channel.lockstepSpeed()));
    }
}
