package cellfarm.cli.faults;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.channel.ChannelAgent;
import cellfarm.agent.channel.ChannelPort;
import cellfarm.agent.journal.Backlog;
import cellfarm.agent.journal.FaultyStorage;
import cellfarm.agent.journal.StoredJournal;
import cellfarm.agent.uplink.Conversation;
import cellfarm.agent.uplink.Failover;
import cellfarm.agent.uplink.FarmIdentity;
import cellfarm.core.cell.CellType;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Reply;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.cell.SimulatedCells;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A computer with one channel, which runs one agent process after another on the same disk and cell. */
final class AgentComputer implements FarmIdentity {
    private static final long COMMIT_PERIOD_MICROS = 500_000;

    final String name;
    final SimulatedBench bench;
    private final World world;
    private final List<OrchestratorHost> hosts;
    private final Promises promises;
    private final FaultyStorage disk;
    private final long journalLimitBytes;
    private final UUID folderId;
    private Optional<UUID> farmId = Optional.empty();
    private @Nullable Running process;
    private long witnessed;
    private int unsavedSetBackS;
    /** How much shorter outages have looked than they were, because the clock was set back a little in them. */
    int hiddenS;

    AgentComputer(String name, World world, CellType type, List<OrchestratorHost> hosts, Promises promises) {
        this.name = name;
        this.world = world;
        this.hosts = hosts;
        this.promises = promises;
        bench = new SimulatedBench(
                SimulatedCells.nominal(type, 0.6), 1, world.random.nextLong(), Instant.EPOCH, Double.POSITIVE_INFINITY);
        disk = new FaultyStorage(world.random);
        journalLimitBytes = world.oneOf(List.of(6_000L, 1_000_000L));
        folderId = world.newId();
        world.after(0, this::start);
        world.everyTick(this::work);
    }

    boolean isSettled() {
        return process != null
                && process.journal.isDrained()
                && process.agent.status().run() == null;
    }

    Optional<ChannelStatus> status() {
        return Optional.ofNullable(process).map(running -> running.agent.status());
    }

    void crash() {
        Running ended = process;
        if (ended == null) {
            return;
        }
        boolean losesPower = world.random.nextBoolean();
        world.fault(losesPower ? "power cut with torn writes" : "agent kill", name);
        process = null;
        ended.hangUp(!losesPower);
        disk.heal();
        if (losesPower) {
            disk.cutPower();
        }
        world.after(world.upToSeconds(12), this::start);
    }

    void crashInAWrite() {
        disk.failAfter(world.random.nextInt(12), () -> {
            throw new World.Crash();
        });
    }

    void fillDisk() {
        world.fault("full disk", name);
        disk.failAfter(world.random.nextInt(6));
        world.after(world.upToSeconds(15), disk::heal);
    }

    void jumpClock() {
        world.fault("clock jump", name);
        int jumpS = world.oneOf(List.of(-3600, -5, 5, 3600));
        bench.setNow(bench.clock().now().plusSeconds(jumpS));
        if (jumpS == -5) {
            unsavedSetBackS -= jumpS;
        }
    }

    @Override
    public Optional<UUID> get() {
        return farmId;
    }

    @Override
    public void set(UUID id) {
        farmId = Optional.of(id);
    }

    private void start() {
        disk.heal();
        catchUp();
        hiddenS += unsavedSetBackS;
        unsavedSetBackS = 0;
        try {
            process = new Running();
        } catch (IOException e) {
            promises.broken("the journal of " + name + " cannot be recovered: " + e.getMessage());
        }
    }

    private void work() {
        try {
            if (process != null) {
                process.work();
            }
        } catch (World.Crash crash) {
            crash();
        }
        catchUp();
    }

    private void catchUp() {
        long behindMicros = world.nowMicros() - bench.clock().monotonicMicros();
        if (behindMicros > 0) {
            bench.advance(Duration.of(behindMicros, ChronoUnit.MICROS));
        }
    }

    private final class Running implements ChannelPort {
        final StoredJournal journal = new StoredJournal(disk, bench.clock(), journalLimitBytes);
        final ChannelAgent agent = new ChannelAgent(
                name, Amplifier.nominal(bench.link(0), bench.clock()), journal, bench.clock(), COMMIT_PERIOD_MICROS);
        private final Failover failover = new Failover(hosts.size(), folderId, world.newId(), world.random);
        private final Conversation.Agent self = new Conversation.Agent(
                name,
                List.of(new Conversation.Channel(new Hello.Channel(name, Amplifier.CAPABILITIES, null), this, journal)),
                AgentComputer.this,
                world.newClock(),
                Runnable::run);
        private @Nullable Wire wire;
        private long connectAtMicros;

        Running() throws IOException {
            witness();
        }

        @Override
        public ChannelStatus status() {
            return agent.status();
        }

        @Override
        public CompletableFuture<Reply> submit(Command command, BooleanSupplier isLate) {
            return agent.submit(command, () -> {
                boolean late = isLate.getAsBoolean();
                if (!late) {
                    promises.applied(name, command);
                }
                return late;
            });
        }

        void work() {
            boolean hasWork = true;
            while (hasWork && bench.clock().monotonicMicros() <= world.nowMicros()) {
                hasWork = agent.step();
            }
            try {
                boolean saves = journal.needsFlush();
                journal.flush();
                unsavedSetBackS = saves ? 0 : unsavedSetBackS;
            } catch (IOException e) {
                // The agent learns of it from the journal, as in production.
                world.faults.merge("failed write", 1L, Long::sum);
            }
            witness();
            converse();
        }

        void hangUp(boolean saysSo) {
            if (wire != null) {
                wire.close(saysSo);
                wire = null;
            }
        }

        private void witness() {
            try {
                for (witnessed = Math.max(witnessed, journal.start()); witnessed < journal.end(); ) {
                    Backlog.Page page = journal.read(witnessed);
                    page.records().forEach(promises::journalled);
                    witnessed = page.end();
                }
            } catch (IOException e) {
                promises.broken("the journal of " + name + " cannot be read: " + e.getMessage());
            }
        }

        private void converse() {
            if (wire == null && world.nowMicros() >= connectAtMicros) {
                Failover.Terms terms = failover.next();
                OrchestratorHost host = hosts.get(terms.node());
                host.process()
                        .ifPresentOrElse(
                                node -> {
                                    wire = new Wire(world, self, terms, host, node);
                                    wire.agentSide.begin();
                                },
                                () -> giveUp(new Conversation.Failure("refused", false)));
            }
            Wire open = wire;
            if (open != null) {
                open.agentSide.tick();
                if (open.agentSide.isWelcomed()) {
                    failover.welcomed();
                }
                open.agentSide
                        .failure()
                        .or(() -> Optional.of(new Conversation.Failure("lost", false))
                                .filter(lost -> open.isLost()))
                        .ifPresent(this::giveUp);
            }
        }

        private void giveUp(Conversation.Failure failure) {
            hangUp(true);
            connectAtMicros = world.nowMicros() + 1000 * failover.retryMillisAfter(failure);
        }
    }
}
