package cellfarm.agent.channel;

import static java.util.Objects.requireNonNull;

import cellfarm.agent.engine.Plan;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.journal.Journal;
import cellfarm.agent.safety.RestChecks;
import cellfarm.core.input.BadInputException;
import cellfarm.core.link.Clock;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.Capabilities;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.Regime;
import cellfarm.core.regime.reading.RegimeReader;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Certificate;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one regime at a time on one cell, and needs no network to finish it or to keep the cell safe. One thread calls
 * {@link #step} over and over; other threads see only its {@link ChannelPort}.
 */
public final class ChannelAgent implements ChannelPort {
    private static final int INBOX_COMMANDS = 64;
    private static final long STATUS_MICROS = 100_000;
    private static final String EMERGENCY = "emergency stop";
    private static final String SHUT_DOWN = "the agent was shut down";

    private final Station station;
    private final Ledger ledger;
    private final Clock clock;
    private final BlockingQueue<Pending> inbox = new LinkedBlockingQueue<>();
    private volatile ChannelStatus status;
    private volatile Runnable onCommand = () -> {};
    private long statusDueMicros;

    private record Pending(Command command, BooleanSupplier isLate, CompletableFuture<Reply> reply) {}

    public ChannelAgent(String name, Instrument instrument, Journal journal, Clock clock, long commitPeriodMicros) {
        this(name, instrument, journal, clock, commitPeriodMicros, Recovery.DEFAULT);
    }

    public ChannelAgent(
            String name,
            Instrument instrument,
            Journal journal,
            Clock clock,
            long commitPeriodMicros,
            Recovery recovery) {
        this(name, instrument, journal, clock, commitPeriodMicros, recovery, List.of());
    }

    /** A sample is handed to the journal within {@code commitPeriodMicros}, or about twice that if its chunk is filling up. */
    public ChannelAgent(
            String name,
            Instrument instrument,
            Journal journal,
            Clock clock,
            long commitPeriodMicros,
            Recovery recovery,
            List<Certificate> certificates) {
        this.clock = clock;
        station = new Station(name, instrument, journal, clock, commitPeriodMicros, recovery, certificates);
        ledger = station.ledger;
        status = station.status();
    }

    @Override
    public ChannelStatus status() {
        return status;
    }

    @Override
    public CompletableFuture<Reply> submit(Command command, BooleanSupplier isLate) {
        Pending pending = new Pending(command, isLate, new CompletableFuture<>());
        // Other commands cannot crowd out those that switch the output off.
        boolean halts = command.kind() == Command.Kind.STOP || command.kind() == Command.Kind.ESTOP;
        if (inbox.size() < (halts ? 2 : 1) * INBOX_COMMANDS) {
            inbox.add(pending);
            onCommand.run();
        } else if (command.kind() == Command.Kind.START) {
            // It may repeat a start that was accepted, which a refusal would deny.
            pending.reply().cancel(false);
        } else {
            pending.reply().complete(new Reply(command.id(), false, "busy: too many commands are waiting"));
        }
        return pending.reply();
    }

    /** Has a sleeping thread woken when a command arrives. */
    public void onCommand(Runnable wake) {
        onCommand = wake;
    }

    /** Connects, which halts the output, and takes a first look at the cell. */
    public void connect() throws IOException {
        station.connect();
        status = station.status();
    }

    /** Does one piece of work. False when there was none, and the caller may sleep a little. */
    public boolean step() {
        Pending pending = inbox.poll();
        boolean worked = pending != null;
        try {
            if (pending != null) {
                obey(pending);
            } else {
                worked = station.step();
            }
        } catch (IOException | RuntimeException failure) {
            station.onLost(failure);
        }
        ActiveRun run = station.run();
        if (run == null
                || run.pause() != null
                || status.state() != ChannelStatus.State.RUNNING
                || clock.monotonicMicros() >= statusDueMicros) {
            status = station.status();
            statusDueMicros = clock.monotonicMicros() + STATUS_MICROS;
        }
        return worked;
    }

    /** Halts the output and lets go of the instrument. A run is paused, for the next agent to carry on. */
    public void shutDown() {
        try {
            pause(new Pause(Pause.Kind.OUTAGE, SHUT_DOWN));
        } catch (IOException | RuntimeException failure) {
            station.onLost(failure);
        }
        station.release(SHUT_DOWN);
        status = station.status();
    }

    private void obey(Pending pending) {
        if (pending.isLate().getAsBoolean()) {
            pending.reply().cancel(false);
            return;
        }
        Command command = pending.command();
        String refusal;
        try {
            refusal = switch (command.kind()) {
                case START -> start(requireNonNull(command.assignment(), "a start without an assignment"));
                case STOP -> stop(command.runId());
                case ESTOP -> emergencyStop();
                case CLEAR -> clear();
                case PAUSE, RESUME, SKIP -> steer(command);
            };
        } catch (IOException | RuntimeException failure) {
            station.onLost(failure);
            refusal = (command.kind() == Command.Kind.START ? "busy: " : "") + "the instrument was lost: "
                    + station.disconnection();
        }
        status = station.status();
        pending.reply().complete(new Reply(command.id(), refusal == null, refusal == null ? "" : refusal));
    }

    private @Nullable String start(Assignment assignment) throws IOException {
        if (assignment.runId() == ledger.lastRunId) {
            return null;
        }
        if (assignment.epoch() <= ledger.lastEpoch || assignment.runId() == ledger.stoppedRunId) {
            return "the assignment is out of date";
        }
        String busy = station.run() != null ? "another run is under way" : obstacle();
        busy = busy != null ? busy : ledger.keep(assignment);
        if (busy != null) {
            return "busy: " + busy;
        }
        String refusal = begin(assignment);
        ledger.lastEpoch = assignment.epoch();
        station.commitDurably();
        return refusal;
    }

    private @Nullable String begin(Assignment assignment) throws IOException {
        Capabilities capabilities = station.instrument.capabilities();
        try {
            Regime regime = RegimeReader.read(assignment.regime(), assignment.cellType());
            Optional<String> shortfall = capabilities.shortfall(Demands.of(regime, assignment.cellType()));
            return shortfall.isPresent()
                    ? shortfall.get()
                    : station.begin(assignment, new Plan(regime, assignment.cellType(), capabilities));
        } catch (BadInputException e) {
            return e.getMessage();
        }
    }

    /** Why no current may be started now, or null. */
    private @Nullable String obstacle() {
        String disconnection = station.disconnection();
        return ledger.trip != null ? ledger.trip : disconnection != null ? disconnection : ledger.trouble();
    }

    private @Nullable String stop(long runId) throws IOException {
        ActiveRun run = station.run();
        if (run != null && run.id() == runId) {
            run.requestEnd(new Outcome(RunState.STOPPED, "stopped on request"));
            station.settle();
        } else if (runId == ledger.lastRunId) {
            return "the run has already ended";
        } else {
            ledger.stoppedRunId = runId;
            station.commit();
        }
        return null;
    }

    private @Nullable String emergencyStop() throws IOException {
        ledger.trip = Objects.requireNonNullElse(ledger.trip, EMERGENCY);
        pause(new Pause(Pause.Kind.PERSON, EMERGENCY));
        station.commitDurably();
        String disconnection = station.disconnection();
        String doubt = disconnection != null ? disconnection : RestChecks.afterHalt(station.look());
        return doubt == null ? null : "the channel is latched, but its halt is not confirmed: " + doubt;
    }

    private void pause(Pause why) throws IOException {
        ActiveRun run = station.run();
        if (run != null) {
            run.requestPause(why);
            station.settle();
        }
    }

    private @Nullable String steer(Command command) throws IOException {
        ActiveRun run = station.run();
        if (run == null || run.id() != command.runId() || run.outcome() != null) {
            return "run " + command.runId() + " is not under way on this channel";
        }
        if (command.kind() == Command.Kind.PAUSE) {
            pause(new Pause(Pause.Kind.PERSON, ChannelStatus.ORDERED_PAUSE));
            return null;
        }
        if (command.kind() == Command.Kind.SKIP) {
            if (station.disconnection() != null) {
                return station.disconnection();
            }
            run.skip();
            station.commitDurably();
            return null;
        }
        if (run.pause() == null) {
            return null;
        }
        String obstacle = ledger.trip != null ? "the channel must be cleared first: " + ledger.trip : obstacle();
        return obstacle != null ? obstacle : station.resume(run);
    }

    private @Nullable String clear() throws IOException {
        if (ledger.trip == null) {
            return null;
        }
        String disconnection = station.disconnection();
        String doubt = disconnection != null ? disconnection : RestChecks.afterHalt(station.look());
        if (doubt == null) {
            ledger.trip = null;
            station.commitDurably();
        }
        return doubt;
    }
}
