package cellfarm.orchestrator.rack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Json;
import cellfarm.core.message.Topic;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mosquitto's own client against a real orchestrator. */
class SubscriptionTest {
    private static Vertx vertx;
    private static Database database;
    private static Tokens tokens;
    private static RackService first;
    private static ScriptedAgent agent;

    private final List<Process> processes = new ArrayList<>();

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        vertx = Vertx.vertx();
        database = TestDatabase.fresh();
        tokens = new Tokens(database);
        first = node();
        agent = new ScriptedAgent(vertx, first.mqttPort(), "bench", tokens.create("bench", Role.AGENT));
        assertThat(agent.hello(null, "ch1", "nmc-20ah").refusal()).isNull();
    }

    @AfterAll
    static void stop() {
        first.close();
        vertx.close().await();
        database.close();
    }

    @AfterEach
    void endClients() {
        processes.forEach(Process::destroyForcibly);
    }

    @ParameterizedTest
    @CsvSource({"mqttv311, cellfarm/v1/channels/+/live", "mqttv5, '#'"})
    void mosquittoSubReceivesEachNewStateAndNothingElse(String version, String filter) throws Exception {
        Path heard = subscribe(first, tokens.create("wall", Role.VIEWER), "-V", version, "-t", filter);

        awaitState(heard, ChannelStatus.State.IDLE);
        JsonNode channel = awaitState(heard, ChannelStatus.State.TRIPPED);

        assertThat(channel.at("/live/voltage_v").asDouble()).isEqualTo(3.7);
        assertThat(channel.path("cell").asText()).isEqualTo("cell-ch1");
        assertThat(Files.readAllLines(heard)).allMatch(line -> line.startsWith("cellfarm/v1/channels/ch1/live {"));
    }

    @Test
    void anotherNodeServesTheSameChannel() throws Exception {
        Needs.time();
        try (RackService second = node()) {
            Path heard = subscribe(second, tokens.create("wall", Role.VIEWER), "-t", "cellfarm/v1/channels/ch1/live");

            assertThat(awaitState(heard, ChannelStatus.State.PAUSED)
                            .path("stale")
                            .asBoolean())
                    .isFalse();
        }
    }

    @Test
    void theAgentsTopicsCannotBeSubscribedTo() throws Exception {
        Path heard = subscribe(first, tokens.create("wall", Role.VIEWER), "-t", "cellfarm/v1/channels/+/records");

        Eventually.until("it is refused", () -> Files.readString(heard).contains("denied"));
    }

    @Test
    void aSubscriberThatPublishesIsCutOffAndChangesNothing() {
        ScriptedAgent viewer = new ScriptedAgent(vertx, first.mqttPort(), "bench", tokens.create("bench", Role.VIEWER));

        viewer.send(
                Topic.STATE, "ch1", new ChannelStatus("ch1", ChannelStatus.State.IDLE, "forged", 9.0, 0.0, 25.0, null));

        viewer.awaitDisconnection();
        assertThat(first.live().values())
                .noneMatch(live -> live.status().reason().equals("forged"));
    }

    @Test
    void revokingItsTokenEndsASubscription() {
        String token = tokens.create("wall", Role.VIEWER);
        ScriptedAgent viewer = new ScriptedAgent(vertx, first.mqttPort(), "any name at all", token);

        tokens.revoke(tokens.identify(token).orElseThrow().id());

        viewer.awaitDisconnection();
        assertThatThrownBy(() -> new ScriptedAgent(vertx, first.mqttPort(), "wall", token))
                .hasMessageContaining("BAD_USER_NAME_OR_PASSWORD");
    }

    private static RackService node() {
        return RackService.start(vertx, database, new RackService.Settings("127.0.0.1", 0, 0));
    }

    private Path subscribe(RackService node, String token, String... options) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Needs.program("mosquitto_sub").toString(),
                "-h",
                "127.0.0.1",
                "-p",
                Integer.toString(node.mqttPort()),
                "-u",
                "viewer",
                "-P",
                token,
                "-v"));
        command.addAll(List.of(options));
        Path output = folder.resolve("heard");
        processes.add(new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start());
        return output;
    }

    private static JsonNode awaitState(Path heard, ChannelStatus.State state) throws IOException {
        List<JsonNode> found = new ArrayList<>();
        Eventually.until("the subscriber hears " + state, () -> {
            agent.report("ch1", state);
            Files.readAllLines(heard).stream()
                    .filter(line -> line.endsWith("}") && line.contains("\"state\":\"" + Json.nameOf(state)))
                    .forEach(line -> found.add(Json.read(line.substring(line.indexOf(' ')), JsonNode.class)));
            return !found.isEmpty();
        });
        return found.get(0);
    }
}
