package cellfarm.cli.chamber;

import cellfarm.cli.farm.FarmAnalyses;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.ChannelStatus.State;
import cellfarm.core.message.Command;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Reply;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Totals;
import cellfarm.core.testing.Eventually;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.chamber.ChamberChore;
import cellfarm.orchestrator.chamber.Chambers;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.TestRun;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.notice.NoticeList;
import cellfarm.schema.queue.Channels;
import cellfarm.schema.queue.StoredAssignments;
import cellfarm.simulator.chamber.SimulatedChamber;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** An oven at 25 °C over real Modbus, with cells A and B on channels of the same names. The test plays the agents. */
final class Lab implements RackControl, AutoCloseable {
    static final int SOAK_S = 600;

    final Calendar calendar = new Calendar();
    final SimulatedChamber oven = SimulatedChamber.start(calendar, 25);
    final Database database;
    final Chambers chambers;
    final List<String> commands = new ArrayList<>();
    final Farm farm;
    private final Map<String, ChannelStatus> statuses = new HashMap<>();
    String resumeRefusal = "";

    Lab(Database database) {
        this.database = database;
        database.jdbi().useHandle(sql -> sql.execute("""
                DELETE FROM campaign_spells; DELETE FROM campaign_cells; DELETE FROM campaigns;
                DELETE FROM chambers; DELETE FROM chamber_readings; DELETE FROM notices; DELETE FROM runs;
                DELETE FROM channels"""));
        farm = new Farm(database, this, new FarmAnalyses(), calendar);
        chambers = new Chambers(farm);
        for (String name : List.of("A", "B")) {
            Hello.Cell cell = new Hello.Cell(name, TestRun.CELL_TYPE.name());
            new Channels(database)
                    .register(new Hello("bench", null, List.of(new Hello.Channel(name, TestRun.CAPABILITIES, cell))));
            statuses.put(name, new ChannelStatus(name, State.IDLE, "", 3.7, 0.0, 25.0, null));
        }
        chambers.add("oven", Chamber.Setup.watlow(oven.address(), -40, 80).withSoakS(SOAK_S), List.of("A", "B"));
    }

    Chamber chamber() {
        return chambers.find("oven").orElseThrow();
    }

    /** Each time with a new chore, as after a restart, so that nothing can rest on its memory. */
    void pass(long seconds) {
        calendar.pass(Math.max(1, seconds));
        ChamberChore chore = new ChamberChore(farm);
        Chamber before = chamber();
        stepUntil(chore, () -> {
            Chamber after = chamber();
            return after.isManual()
                    || calendar.now().equals(after.readAt())
                    || after.watch().failures() > before.watch().failures()
                    || after.watch().failures() == 3;
        });
    }

    void stepUntil(Callable<Boolean> condition) {
        stepUntil(new ChamberChore(farm), condition);
    }

    /** Lets the air arrive and both cells take its temperature. */
    void settle() {
        pass(1);
        pass(1500);
        statuses.keySet().forEach(channel -> sense(channel, oven.temperatureC()));
        pass(1);
        pass(SOAK_S);
    }

    void sense(String channel, double temperatureC) {
        statuses.compute(
                channel,
                (name, was) -> new ChannelStatus(name, was.state(), was.reason(), 3.7, 0.0, temperatureC, was.run()));
    }

    void say(String channel, State state, String reason, long runId) {
        ChannelStatus.Run run = runId == 0 ? null : new ChannelStatus.Run(runId, 1, 1, 1, 0, "Rest", 0.5, Totals.ZERO);
        statuses.compute(
                channel, (name, was) -> new ChannelStatus(name, state, reason, 3.7, 0.0, was.temperatureC(), run));
    }

    /** As the scheduler would. */
    boolean tryStart(long runId, String channel) {
        boolean assigned = new StoredAssignments(database).assign(runId, channel, TestRun.seatEpoch(database, channel));
        if (assigned) {
            new TestRun(runId, channel).started().store(database);
            say(channel, State.RUNNING, "", runId);
        }
        return assigned;
    }

    void finish(long runId, String channel) {
        new TestRun(runId, channel)
                .started()
                .add(new RunEvent.StateChanged(1, RunState.FINISHED, "", Totals.ZERO))
                .store(database);
        say(channel, State.IDLE, "", 0);
    }

    List<String> openNotices() {
        return new NoticeList(database)
                .page(List.of(), true, Long.MAX_VALUE, 100).stream()
                        .map(NoticeList.Notice::message)
                        .toList();
    }

    @Override
    public Map<String, Live> live() {
        Map<String, Live> live = new HashMap<>();
        statuses.forEach((channel, status) -> live.put(channel, new Live(status, Instant.now(), true)));
        return live;
    }

    @Override
    public Reply command(String channel, Command.Kind kind, long runId) {
        commands.add(kind + " " + channel);
        boolean pauses = kind == Command.Kind.PAUSE;
        String reason = pauses ? "paused on request" : resumeRefusal;
        say(channel, reason.isEmpty() ? State.RUNNING : State.PAUSED, reason, runId);
        return new Reply(0, pauses || reason.isEmpty(), reason);
    }

    @Override
    public CompletableFuture<Reply> send(String channel, Command.Kind kind, long runId) {
        return CompletableFuture.completedFuture(command(channel, kind, runId));
    }

    @Override
    public void wakeScheduler() {}

    @Override
    public void close() {
        oven.close();
    }

    private static void stepUntil(ChamberChore chore, Callable<Boolean> condition) {
        Eventually.until("the chore has done its work", () -> !chore.step() && condition.call());
    }
}
