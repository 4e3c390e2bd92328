package cellfarm.orchestrator.rack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Acknowledgement;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Order;
import cellfarm.core.message.Reply;
import cellfarm.core.message.Topic;
import cellfarm.core.message.Welcome;
import cellfarm.core.run.RecordBatch;
import cellfarm.core.run.RunEvent;
import cellfarm.core.testing.Eventually;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class RackServiceTest {
    private static final String HOST = "127.0.0.1";
    private static Vertx vertx;
    private static Database database;
    private static RackService rack;

    @BeforeAll
    static void start() {
        vertx = Vertx.vertx();
        database = TestDatabase.fresh();

        rack = RackService.start(vertx, database, new RackService.Settings(HOST, 0, 0));
    }

    @AfterAll
    static void stop() {
        rack.close();
        vertx.close().await();
        database.close();
    }

    @Test
    void aSubmittedRunIsStartedStoredAndStopped() {
        ScriptedAgent agent = welcomed("one", "ch1");
        TestRun run = new TestRun(TestRun.submit(database, "cell-ch1"), "ch1");
        agent.report("ch1", ChannelStatus.State.IDLE);
        assertThat(agent.next(Topic.COMMANDS, "ch1", Order.class).command().assignment())
                .isEqualTo(new Assignment(run.id(), 1, "cell-ch1", TestRun.CELL_TYPE, TestRun.REGIME, null));

        agent.send(Topic.RECORDS, "ch1", new byte[] {1, 2, 3});
        run.started().add(new RunEvent.Gap(2, 1, "long ".repeat(100_000), 0));
        agent.send(Topic.RECORDS, "ch1", RecordBatch.encode(run.records()));
        assertThat(agent.next(Topic.ACKS, "ch1", Acknowledgement.class)).isEqualTo(new Acknowledgement(run.id(), 2));
        assertThat(run.row(database)).containsEntry("state", "running").containsEntry("gaps", 1);

        CompletableFuture<Reply> stopped =
                CompletableFuture.supplyAsync(() -> rack.command("ch1", Command.Kind.STOP, run.id()));
        Command command = agent.next(Topic.COMMANDS, "ch1", Order.class).command();
        while (command.kind() == Command.Kind.START) {
            command = agent.next(Topic.COMMANDS, "ch1", Order.class).command();
        }
        agent.send(Topic.REPLIES, "ch1", new Reply(command.id(), true, ""));
        assertThat(stopped.join().accepted()).isTrue();
        assertThat(run.row(database)).as("its own last record ends it").containsEntry("state", "running");
    }

    @Test
    void aChannelThatLeavesKeepsItsLastWordAndTakesNoCommand() {
        ScriptedAgent agent = welcomed("two", "ch2");
        agent.report("ch2", ChannelStatus.State.TRIPPED);
        Eventually.until("it is heard", () -> rack.live().containsKey("ch2"));
        assertThat(rack.live().get("ch2").connected()).isTrue();

        agent.disconnect();
        Eventually.until("it is missed", () -> !rack.live().get("ch2").connected());
        assertThat(rack.live().get("ch2").status().state()).isEqualTo(ChannelStatus.State.TRIPPED);
        assertThat(rack.command("ch2", Command.Kind.CLEAR, 0))
                .isEqualTo(new Reply(0, false, "channel ch2 is not connected"));
    }

    @Test
    void agentsAreRefusedWithTheReason() {
        welcomed("three", "ch3");

        assertThat(connect("four").hello(UUID.randomUUID(), "ch4", "nmc-20ah").refusal())
                .contains("another farm");
        assertThat(connect("four").hello(null, "ch4", "nmc-2").refusal()).contains("unknown type nmc-2");
        assertThat(connect("four").hello(null, "ch3", "nmc-20ah").refusal()).contains("belongs to agent three");
        assertThatThrownBy(() -> new ScriptedAgent(vertx, rack.mqttPort(), "four", "wrong"))
                .hasMessageContaining("BAD_USER_NAME_OR_PASSWORD");
    }

    @Test
    void anAgentSpeaksOnlyForItsChannelsAndOnItsNewestConnection() {
        ScriptedAgent old = welcomed("five", "ch5");
        welcomed("five", "ch5");
        old.awaitDisconnection();

        ScriptedAgent neighbour = welcomed("six", "ch6");
        neighbour.report("ch5", ChannelStatus.State.IDLE);
        neighbour.awaitDisconnection();
        assertThat(rack.live()).doesNotContainKey("ch5");
    }

    @Test
    void aTakenPortIsOneClearMessage() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            int port = taken.getLocalPort();
            for (RackService.Settings settings :
                    List.of(new RackService.Settings(HOST, port, 0), new RackService.Settings(HOST, 0, port))) {
                assertThatThrownBy(() -> RackService.start(vertx, database, settings))
                        .isInstanceOf(ExplainedException.class)
                        .hasMessageContaining(":" + port)
                        .hasMessageContaining("choose another");
            }
        }
    }

    private static ScriptedAgent connect(String name) {
        return new ScriptedAgent(vertx, rack.mqttPort(), name, new Tokens(database).create(name, Role.AGENT));
    }

    private static ScriptedAgent welcomed(String name, String channel) {
        ScriptedAgent agent = connect(name);
        assertThat(agent.hello(null, channel, "nmc-20ah")).isEqualTo(new Welcome(database.farmId(), null));
        return agent;
    }
}
