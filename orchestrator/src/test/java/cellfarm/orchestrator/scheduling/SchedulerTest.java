package cellfarm.orchestrator.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.link.Clock;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Reply;
import cellfarm.core.regime.Demands;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.queue.Cells;
import cellfarm.schema.queue.Channels;
import cellfarm.schema.queue.RunQueue;
import cellfarm.schema.queue.StoredAssignments;
import cellfarm.schema.queue.StoredSeats;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The scheduler on the real tables, stepped by hand, with its clock and its one channel in the test's hands. */
class SchedulerTest implements Links, Clock {
    private static Database database;
    private static int tests;

    private final String channel = "ch" + ++tests;
    private final String cell = "cell-" + channel;
    private final List<Command> sent = new ArrayList<>();
    private Scheduler scheduler = restarted();
    private Link link;
    private final UUID node = UUID.randomUUID();
    private long attempts;
    private long nowMicros;

    @BeforeAll
    static void open() {
        database = TestDatabase.fresh();
    }

    @AfterAll
    static void close() {
        database.close();
    }

    @BeforeEach
    void register() {
        new Channels(database).register(hello());
    }

    private Hello hello() {
        Hello.Channel holder = new Hello.Channel(channel, TestRun.CAPABILITIES, new Hello.Cell(cell, "nmc-20ah"));
        return new Hello("bench", null, List.of(holder), new Hello.Origin(node, node, ++attempts), 0);
    }

    @Test
    void saysWhyARunWaits() {
        long tooStrong =
                new RunQueue(database).submit(cell, "strong", TestRun.REGIME, TestRun.CELL_TYPE, new Demands(80, 4, 0));
        TestRun run = submit();
        assertThat(afterStep(new TestRun(tooStrong, channel))).contains("needs 80.00 A");
        assertThat(afterStep(run)).isEqualTo("queued: run " + tooStrong + " of this cell comes first");

        new RunQueue(database).cancelQueued(tooStrong);
        assertThat(afterStep(run)).endsWith("is not connected");
        connect(ChannelStatus.State.TRIPPED);
        assertThat(afterStep(run)).endsWith("must be cleared");
        connect(ChannelStatus.State.IDLE);
        nowMicros += 11_000_000;
        assertThat(afterStep(run)).endsWith("is silent");
        new Cells(database).unload(channel);
        assertThat(afterStep(run)).contains("is on no channel");
        assertThat(sent).isEmpty();

        new Cells(database).load(cell, channel);
        connect(ChannelStatus.State.IDLE);
        assertThat(afterStep(run)).isEqualTo("assigned: ");
        assertThat(afterStep(submit())).endsWith("is busy with run " + run.id());
    }

    @Test
    void repeatsAStartUntilItIsAnsweredOrTheRunHasStarted() {
        TestRun run = assigned();
        scheduler.step();
        assertThat(sent).hasSize(1);
        stepLater();
        reply(1, true, "");
        stepLater();
        assertThat(sent).hasSize(2);

        scheduler = restarted();
        scheduler.step();
        run.started().store(database);
        stepLater();
        assertThat(sent)
                .hasSize(3)
                .extracting(Command::assignment)
                .containsOnly(sent.get(0).assignment());
    }

    @Test
    void aRefusalFailsTheRunUnlessTheChannelIsBusy() {
        TestRun run = assigned();
        reply(0, false, "busy: cooling");
        assertThat(afterStep(run)).isEqualTo("queued: channel " + channel + " is busy: cooling");

        nowMicros += 1_000_000;
        scheduler.step();
        assertThat(sent.get(1).assignment().epoch()).isEqualTo(2);
        reply(1, false, "the cell reads 0 V");
        assertThat(afterStep(run)).isEqualTo("failed: the cell reads 0 V");
    }

    @Test
    void aRefusalDoesNotCountWhileARepeatIsUnanswered() {
        TestRun run = assigned();
        stepLater();
        reply(0, false, "busy");

        assertThat(afterStep(run)).isEqualTo("assigned: ");
    }

    @Test
    void anAssignedRunThatIsStoppedEndsStoppedAlsoIfItsStartWasRefused() {
        TestRun run = assigned();
        reply(0, false, "busy");
        scheduler.command(new Errand(channel, Command.Kind.STOP, run.id(), Long.MAX_VALUE), reply -> {});
        reply(1, true, "");
        stepLater();

        assertThat(afterStep(run)).startsWith("stopped");
        assertThat(sent).extracting(Command::kind).containsExactly(Command.Kind.START, Command.Kind.STOP);
    }

    @Test
    void anAssignedRunStoppedWhileItsChannelIsAwayIsNeverStarted() {
        TestRun run = assigned();
        link = null;
        List<Reply> replies = new ArrayList<>();
        scheduler.command(new Errand(channel, Command.Kind.STOP, run.id(), Long.MAX_VALUE), replies::add);
        assertThat(replies).extracting(Reply::accepted).containsExactly(false);
        assertThat(afterStep(run)).as("unknown is not free").startsWith("assigned");

        scheduler = restarted();
        connect(ChannelStatus.State.IDLE);
        scheduler.step();
        reply(1, true, "");
        assertThat(afterStep(run)).startsWith("stopped");
        assertThat(sent).extracting(Command::kind).containsExactly(Command.Kind.START, Command.Kind.STOP);
    }

    @Test
    void theHigherPriorityGoesFirstAndADrainedChannelTakesNothing() {
        TestRun usual = submit();
        TestRun urgent = submit();
        database.jdbi().useHandle(sql -> sql.execute("UPDATE runs SET priority = 5 WHERE id = ?", urgent.id()));
        connect(ChannelStatus.State.IDLE);
        new Channels(database).drain(channel, "new leads");
        assertThat(afterStep(urgent)).endsWith("is drained: new leads");

        new Channels(database).drain(channel, null);
        assertThat(afterStep(urgent)).isEqualTo("assigned: ");
        assertThat(afterStep(usual)).endsWith("is busy with run " + urgent.id());
    }

    @Test
    void aNodeWhoseSeatHasPassedToAnotherAssignsAndFailsNothing() {
        TestRun run = assigned();
        TestRun next = submit();
        new StoredSeats(database, "").take(UUID.randomUUID(), hello());
        reply(0, false, "the cell reads 0 V");

        assertThat(afterStep(run)).isEqualTo("assigned: ");
        new StoredAssignments(database).confirmStop(run.id(), channel);
        assertThat(new StoredAssignments(database).assign(next.id(), channel, link.epoch()))
                .isFalse();
    }

    private Scheduler restarted() {
        return new Scheduler(new StoredAssignments(database), this, this);
    }

    private TestRun submit() {
        return new TestRun(TestRun.submit(database, cell), channel);
    }

    private TestRun assigned() {
        TestRun run = submit();
        connect(ChannelStatus.State.IDLE);
        scheduler.step();
        return run;
    }

    private void connect(ChannelStatus.State state) {
        StoredSeats seats = new StoredSeats(database, "");
        seats.renew(node);
        link = new Link(
                seats.take(node, hello()), new ChannelStatus(channel, state, "", null, null, null, null), nowMicros);
    }

    private void reply(int command, boolean accepted, String reason) {
        scheduler.replied(channel, new Reply(sent.get(command).id(), accepted, reason));
    }

    private void stepLater() {
        nowMicros += 5_000_000;
        scheduler.step();
    }

    private String afterStep(TestRun run) {
        scheduler.step();
        Map<String, Object> row = run.row(database);
        return row.get("state") + ": " + row.get("reason");
    }

    @Override
    public Optional<Link> find(String name) {
        return Optional.ofNullable(name.equals(channel) ? link : null);
    }

    @Override
    public boolean send(String name, long epoch, Command command, long deadlineMicros) {
        return find(name).isPresent() && sent.add(command);
    }

    @Override
    public long monotonicMicros() {
        return nowMicros;
    }

    @Override
    public Instant now() {
        return Instant.EPOCH.plusNanos(nowMicros * 1000);
    }
}
