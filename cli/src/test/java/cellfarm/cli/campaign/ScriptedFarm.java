package cellfarm.cli.campaign;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.cli.client.ServedFarm;
import cellfarm.cli.farm.FarmAnalyses;
import cellfarm.core.campaign.Procedure;
import cellfarm.core.link.Clock;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.campaign.CampaignChore;
import cellfarm.orchestrator.campaign.CampaignStatus;
import cellfarm.orchestrator.campaign.Task;
import cellfarm.orchestrator.chamber.ChamberChore;
import cellfarm.orchestrator.chamber.Chambers;
import cellfarm.schema.TestRun;
import cellfarm.schema.chamber.Chamber;
import cellfarm.schema.queue.StoredAssignments;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A farm whose chores the test steps, and whose agents and worker it speaks for. Its chambers are manual, and never soak. */
final class ScriptedFarm implements AutoCloseable {
    final ServedFarm served = new ServedFarm();
    final Farm farm = new Farm(served.database, served, new FarmAnalyses(), Clock.SYSTEM);
    private final Path folder;
    private final Map<Long, TestRun> runs = new HashMap<>();

    ScriptedFarm(Path folder, String... channels) {
        this.folder = folder;
        Stream.of(channels).forEach(served::addChannel);
    }

    void addChamber(String name, String... channels) {
        new Chambers(farm).add(name, Chamber.Setup.manual(0, 80).withSoakS(0).withToleranceK(30), List.of(channels));
    }

    Cli cli(Object... arguments) {
        return Cli.run(Stream.of(
                        Stream.of("campaign"),
                        Stream.of(arguments),
                        Stream.of("--url", served.url, "--token", served.token))
                .flatMap(part -> part)
                .toArray());
    }

    /** A command that must succeed, and then all that follows from it. */
    String ask(Object... arguments) {
        Cli done = cli(arguments);
        assertThat(done.status()).as(done.err()).isZero();
        step();
        return done.out();
    }

    Path file(String cells, String matrix, String every, String retire) throws IOException {
        return Files.writeString(
                folder.resolve("trial.yaml"),
                "name: <b>trial\ncell_type: nmc-20ah\ncells: " + cells + "\nmatrix: " + matrix
                        + "\nreference_test: {every: " + every + "}\nretire: " + retire);
    }

    /** Each step is a new orchestrator's, so nothing can be remembered outside the database. */
    void step() {
        new CampaignChore(farm).step();
    }

    /** Lets each chamber take its next set point, which somebody confirms. */
    void settleChambers() {
        served.client
                .channels()
                .forEach(channel ->
                        served.hear(channel.path("name").asText(), ChannelStatus.State.IDLE, "", 0, Instant.now()));
        Chambers chambers = new Chambers(farm);
        new ChamberChore(farm).step();
        chambers.all().stream()
                .filter(chamber -> chamber.setPointC() != null && chamber.arrivedAt() == null)
                .forEach(chamber -> chambers.confirm(chamber.name(), requireNonNull(chamber.setPointC()), "test"));
        new ChamberChore(farm).step();
        step();
    }

    CampaignStatus status() {
        return OneCampaign.as(CampaignStatus.class, served.client.connection.get("campaigns/1"));
    }

    CampaignStatus.OfCell cell(String id) {
        return status().cells().stream()
                .filter(cell -> cell.cell().equals(id))
                .findFirst()
                .orElseThrow();
    }

    List<String> tasks() {
        return status().tasks().stream().map(Task::text).toList();
    }

    /** Starts the cell's queued run, unless it has started. */
    TestRun begin(String cell) {
        CampaignStatus.OfCell member = cell(cell);
        return runs.computeIfAbsent(requireNonNull(member.runId(), member::toString), id -> {
            long epoch = TestRun.seatEpoch(served.database, member.channel());
            assertThat(new StoredAssignments(served.database).assign(id, member.channel(), epoch))
                    .isTrue();
            return new TestRun(id, member.channel()).started().store(served.database);
        });
    }

    /** Ends its run in the last of so many cycles of an hour. The worker has yet to see it. */
    long end(String cell, int cycles, RunState state) {
        TestRun run = begin(cell);
        long hourMicros = 3_600_000_000L;
        for (int cycle = 1; cycle <= cycles; cycle++) {
            run.add(new RunEvent.StepStarted(
                            (cycle - 1) * hourMicros,
                            cycle,
                            cycle,
                            StepType.CC_DISCHARGE,
                            1,
                            "step",
                            Procedure.STRESS,
                            Totals.ZERO))
                    .add(new RunEvent.StepEnded(cycle * hourMicros, cycle, "time", 3, -10, Totals.ZERO));
        }
        run.add(new RunEvent.StateChanged(
                        cycles * hourMicros, state, state == RunState.TRIPPED ? "too hot" : "", Totals.ZERO))
                .store(served.database);
        step();
        return run.id();
    }

    void test(String cell, double capacityAh, double resistanceOhm) {
        long runId = end(cell, 0, RunState.FINISHED);
        assertThat(cell(cell).reason()).contains("analysis worker");
        execute(
                "INSERT INTO indicators SELECT ?, *, 'test', 1, 1, 2 FROM (VALUES ('capacity_ah', 4, ?, 0.02), ('resistance_10s_ohm', 8, ?, 0.00001)) v",
                runId,
                capacityAh,
                resistanceOhm);
        analyse();
    }

    void analyse() {
        execute("UPDATE jobs SET state = 'done'");
        step();
    }

    void passDays(int days) {
        execute(
                "UPDATE campaign_spells SET began_at = began_at - ? * interval '24 hours' WHERE ended_at IS NULL",
                days);
        step();
    }

    List<String> column(String query) {
        return served.database
                .jdbi()
                .withHandle(sql -> sql.select(query).mapTo(String.class).list());
    }

    List<String> openNotices() {
        return column(
                "SELECT kind || ': ' || message FROM notices WHERE closed_at IS NULL AND occasion LIKE 'campaign/%' ORDER BY id");
    }

    @Override
    public void close() {
        served.close();
    }

    void execute(String statement, Object... arguments) {
        served.database.jdbi().useHandle(sql -> sql.execute(statement, arguments));
    }
}
