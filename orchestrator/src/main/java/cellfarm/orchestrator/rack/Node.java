package cellfarm.orchestrator.rack;

import cellfarm.core.link.Clock;
import cellfarm.core.message.Command;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.message.Reply;
import cellfarm.orchestrator.ingest.Ingest;
import cellfarm.orchestrator.mqtt.Conversation;
import cellfarm.orchestrator.mqtt.Peer;
import cellfarm.orchestrator.scheduling.Errand;
import cellfarm.orchestrator.scheduling.Links;
import cellfarm.orchestrator.scheduling.Scheduler;
import cellfarm.schema.ingest.RecordSink;
import cellfarm.schema.queue.Assignments;
import cellfarm.schema.queue.Mailbox;
import cellfarm.schema.queue.Seats;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One orchestrator's dealings with agents and other nodes, with no thread or socket of its own. Each {@link Task} is
 * stepped by one thread, may block on the database and may fail at any point. The other methods never block.
 */
public final class Node {
    /** A person's command is not begun after this long. */
    public static final long COMMAND_LIFE_MICROS = 4_000_000;

    private static final long DATABASE_AWAY_MICROS = 5_000_000;
    /** Longer than nodes differ in finding a database that has come back. */
    private static final long CUT_OFF_MICROS = 10_000_000;

    /** The work to be stepped: when woken, and at least this often. */
    public enum Task {
        PRESENCE(1000),
        ADMISSION(1000),
        SCHEDULING(500),
        INGEST(500),
        RELAY(250),
        BULLETIN(250);

        private final int intervalMillis;

        Task(int intervalMillis) {
            this.intervalMillis = intervalMillis;
        }

        public Duration interval() {
            return Duration.ofMillis(intervalMillis);
        }
    }

    /** The database. */
    public record Tables(UUID farmId, Seats seats, Assignments assignments, RecordSink records, Mailbox mailbox) {}

    private final UUID id;
    private final Seats seats;
    private final Clock clock;
    private final Consumer<String> broadcast;
    private final Consumer<Supplier<String>> bulletins;
    private final Consumer<Task> wake;
    private final Roster roster;
    private final Neighbours neighbours;
    private final Admission admission;
    private final Ingest ingest;
    private final Scheduler scheduler;
    private final Relay relay;
    private final Shortcut shortcut;
    /** At most one for each connection. */
    private final Queue<Runnable> hellos = new ConcurrentLinkedQueue<>();

    private volatile long renewedMicros;
    private volatile long notWorseOffMicros;

    /** A broadcast goes to {@link #heard} on the other nodes, and may be lost, repeated or delayed. */
    public Node(UUID id, Tables tables, Clock clock, Consumer<String> broadcast, Consumer<Task> wake) {
        this(id, tables, clock, broadcast, bulletin -> broadcast.accept(bulletin.get()), wake);
    }

    /** Bulletins grow with the rack, so they go their own way, and are written only if they are wanted. */
    Node(
            UUID id,
            Tables tables,
            Clock clock,
            Consumer<String> broadcast,
            Consumer<Supplier<String>> bulletins,
            Consumer<Task> wake) {
        this.bulletins = bulletins;
        this.id = id;
        this.seats = tables.seats();
        this.clock = clock;
        this.broadcast = broadcast;
        this.wake = wake;
        roster = new Roster(clock);
        neighbours = new Neighbours(clock);
        admission = new Admission(tables.farmId(), hello -> tables.seats().take(id, hello));
        ingest = new Ingest(tables.records(), roster::acknowledge);
        scheduler = new Scheduler(tables.assignments(), roster, clock);
        relay = new Relay(
                id, tables.mailbox(), scheduler, clock, () -> wake.accept(Task.RELAY), () -> tell(new Letter.Nudge()));
        shortcut = new Shortcut(id, scheduler, this::tell, clock);
        renewedMicros = clock.monotonicMicros();
        notWorseOffMicros = renewedMicros;
    }

    /** Returns true when there is more to do at once. */
    public boolean step(Task task) {
        switch (task) {
            case PRESENCE -> {
                seats.renew(id);
                renewedMicros = clock.monotonicMicros();
            }
            case ADMISSION -> admit();
            case SCHEDULING -> scheduler.step();
            case RELAY -> relay.step();
            case BULLETIN -> announce();
            case INGEST -> {
                return ingest.step();
            }
        }
        return task == Task.ADMISSION && !hellos.isEmpty();
    }

    /** An agent has signed in. */
    public Conversation open(String agent, Peer peer) {
        return new AgentSession(agent, peer, roster, clock, new Routing());
    }

    /** Throws {@link IllegalArgumentException} when the text is no letter. */
    public void heard(String text) {
        Letter letter = Json.read(text, Letter.class);
        if (letter instanceof Letter.Bulletin bulletin) {
            neighbours.heard(bulletin);
        } else if (letter instanceof Letter.Halt halt) {
            shortcut.serve(halt);
        } else if (letter instanceof Letter.Answer answer) {
            shortcut.answered(answer);
        } else {
            wake.accept(Task.RELAY);
        }
    }

    /** Sends a person's command by one way only. It is refused at once if there is none; else a reply may never come. */
    public void command(String channel, Command.Kind kind, long runId, Consumer<Reply> onReply) {
        Errand errand = new Errand(channel, kind, runId, clock.monotonicMicros() + COMMAND_LIFE_MICROS);
        long ourEpoch = roster.find(channel).map(Links.Link::epoch).orElse(-1L);
        Optional<Neighbours.Holder> other = neighbours.holderOf(channel).filter(holder -> holder.epoch() > ourEpoch);
        if (ourEpoch >= 0 && other.isEmpty()) {
            scheduler.command(errand, onReply);
        } else {
            scheduler.forestall(errand);
            if (other.isPresent() && errand.halts()) {
                shortcut.send(errand, other.get(), onReply);
            } else if (hasDatabase()) {
                relay.send(errand, onReply);
            } else if (other.isPresent()) {
                onReply.accept(
                        new Reply(
                                0,
                                false,
                                "the database is away; until it is back, only the orchestrator that holds the channel takes this command"));
            } else {
                onReply.accept(errand.notConnected());
            }
        }
        wake.accept(Task.SCHEDULING);
    }

    /** See {@link Scheduler#whenRecorded}. */
    void whenRecorded(Runnable action) {
        scheduler.whenRecorded(action);
        wake.accept(Task.SCHEDULING);
    }

    /** The whole rack, by channel. Ages are measured on monotonic clocks, so nodes need not agree on the time. */
    public Map<String, RackControl.Live> live() {
        Map<String, Word> words = neighbours.words();
        roster.words()
                .forEach(ours -> words.merge(
                        ours.status().channel(), ours, (theirs, own) -> theirs.epoch() > own.epoch() ? theirs : own));
        Instant zero = clock.now().minus(clock.monotonicMicros(), ChronoUnit.MICROS);
        Map<String, RackControl.Live> live = new TreeMap<>();
        words.forEach((channel, word) -> live.put(
                channel,
                new RackControl.Live(
                        word.status(), zero.plus(word.heardMicros(), ChronoUnit.MICROS), word.connected())));
        return live;
    }

    boolean hasDatabase() {
        return clock.monotonicMicros() - renewedMicros < DATABASE_AWAY_MICROS;
    }

    /** Seats are taken and compared in one task, so that none is seen half taken. */
    private void admit() {
        roster.keepOnly(seats.heldBy(id)).forEach(seats::release);
        Runnable hello = hellos.poll();
        if (hello != null) {
            hello.run();
            wake.accept(Task.SCHEDULING);
        }
    }

    private void announce() {
        if (hasDatabase() || !neighbours.anyHasDatabase()) {
            notWorseOffMicros = clock.monotonicMicros();
        }
        shortcut.forgetExpired();
        bulletins.accept(
                () -> Json.toText(new Letter.Bulletin(id, clock.monotonicMicros(), hasDatabase(), roster.words())));
    }

    private void tell(Letter letter) {
        broadcast.accept(Json.toText(letter));
    }

    private final class Routing implements AgentSession.Listener {
        @Override
        public void greeted(AgentSession session, Hello hello) {
            hellos.add(() -> session.answer(hello, admission));
            wake.accept(Task.ADMISSION);
        }

        @Override
        public void sentRecords(String channel, byte[] encodedBatch) {
            ingest.offer(channel, encodedBatch);
            wake.accept(Task.INGEST);
        }

        @Override
        public void replied(String channel, Reply reply) {
            scheduler.replied(channel, reply);
            wake.accept(Task.SCHEDULING);
        }

        @Override
        public void changedState() {
            wake.accept(Task.SCHEDULING);
            wake.accept(Task.BULLETIN);
        }

        @Override
        public void left() {
            wake.accept(Task.ADMISSION);
        }

        @Override
        public boolean isCutOff() {
            return clock.monotonicMicros() - notWorseOffMicros > CUT_OFF_MICROS;
        }
    }
}
