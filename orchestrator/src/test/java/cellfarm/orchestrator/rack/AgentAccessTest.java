package cellfarm.orchestrator.rack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.message.ChannelStatus;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import io.vertx.core.Vertx;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class AgentAccessTest {
    private static Vertx vertx;
    private static Database database;
    private static Tokens tokens;
    private static RackService rack;

    @BeforeAll
    static void start() {
        vertx = Vertx.vertx();
        database = TestDatabase.fresh();
        tokens = new Tokens(database);
        rack = RackService.start(vertx, database, new RackService.Settings("127.0.0.1", 0, 0));
    }

    @AfterAll
    static void stop() {
        rack.close();
        vertx.close().await();
        database.close();
    }

    @Test
    void onlyAnAgentsOwnTokenSignsItIn() {
        assertThatThrownBy(() -> connect("one", tokens.create("other", Role.AGENT)))
                .hasMessageContaining("BAD_USER_NAME_OR_PASSWORD");

        // A person's token only subscribes.
        ScriptedAgent person = connect("one", tokens.create("one", Role.ADMIN));
        person.report("c1", ChannelStatus.State.IDLE);
        person.awaitDisconnection();
        assertThat(rack.live()).doesNotContainKey("c1");
    }

    @Test
    void aListOfChannelsBindsItsHolderAndKeepsOthersOut() {
        String listed = tokens.create("two", Role.AGENT, List.of("a1"));

        assertThat(refusal("two", listed, "a2")).contains("does not list channel a2");
        assertThat(refusal("three", tokens.create("three", Role.AGENT), "a1")).contains("belongs to agent two");
        assertThat(refusal("two", listed, "a1")).isNull();
    }

    @Test
    void revokingDropsTheAgentAndOnlyThenFreesItsChannels() {
        String first = tokens.create("four", Role.AGENT);
        String second = tokens.create("five", Role.AGENT);
        ScriptedAgent agent = connect("four", first);
        assertThat(agent.hello(null, "b1", "nmc-20ah").refusal()).isNull();
        assertThat(refusal("five", second, "b1")).contains("revoke that agent's token");

        tokens.revoke(tokens.identify(first).orElseThrow().id());

        agent.awaitDisconnection();
        assertThatThrownBy(() -> connect("four", first)).hasMessageContaining("BAD_USER_NAME_OR_PASSWORD");
        assertThat(refusal("five", second, "b1")).isNull();
    }

    private static @Nullable String refusal(String name, String token, String channel) {
        return connect(name, token).hello(null, channel, "nmc-20ah").refusal();
    }

    private static ScriptedAgent connect(String name, String token) {
        return new ScriptedAgent(vertx, rack.mqttPort(), name, token);
    }
}
