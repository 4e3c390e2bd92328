package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.cli.Cli;
import cellfarm.cli.farm.FarmAnalyses;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Capabilities;
import cellfarm.core.message.Hello;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.BuiltInRegimes;
import cellfarm.orchestrator.api.HttpApi;
import cellfarm.schema.access.Role;
import cellfarm.schema.queue.Channels;
import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Submitting once, to many cells, and from the library. */
class SubmissionTest {
    private static final String PULSE = """
            name: pulse
            description: <b>One</b> pulse
            parameters: {rest: 1 hour}
            steps:
              - Discharge at 1C for 10 seconds
              - Rest for ${rest}
            """;

    private static ServedFarm farm;

    @BeforeAll
    static void serve() {
        farm = new ServedFarm();
        List.of("A1", "A2", "B1", "C1", "D1").forEach(cell -> farm.client.addCell(cell, "nmc-20ah"));
        farm.client.addCell("small", "lfp-2.3ah");
    }

    @AfterAll
    static void stop() {
        farm.close();
    }

    @Test
    void oneKeyMakesOneRunHoweverManyOrchestratorsAreAskedAtOnce() {
        Map<String, Object> body = Map.of("cell", "A1", "regime", RegimeSource.of("p.yaml", PULSE));
        ExecutorService callers = Executors.newFixedThreadPool(4);
        try (HttpApi other = HttpApi.start(farm.vertx, farm.database, farm, new FarmAnalyses(), "127.0.0.1", 0)) {
            FarmClient second = new FarmClient(URI.create("http://127.0.0.1:" + other.port()), farm.token);

            List<CompletableFuture<JsonNode>> answers = Stream.of(farm.client, second, farm.client, second)
                    .map(client ->
                            CompletableFuture.supplyAsync(() -> client.connection.submit("runs", body, "k1"), callers))
                    .toList();

            assertThat(answers.stream()
                            .map(CompletableFuture::join)
                            .map(run -> run.path("id") + " "
                                    + run.at("/forecast/duration_s").asInt())
                            .distinct())
                    .singleElement()
                    .asString()
                    .endsWith(" 3610");
        } finally {
            callers.shutdown();
        }
        assertThat(farm.count("runs WHERE cell_id = 'A1'")).isOne();
    }

    @Test
    void aKeyBelongsToOneRequestOfOneTokenAndAFailureDoesNotUseItUp() throws Exception {
        String body = "{\"cell\": \"A2\", \"built_in_regime\": \"capacity\"}";

        assertThat(post(farm.token, body.replace("A2", "nobody"))).isEqualTo(400);
        assertThat(post(farm.token, body)).isEqualTo(201);
        assertThat(post(farm.token, "{\"built_in_regime\":\"capacity\",\"cell\":\"A2\"}"))
                .isEqualTo(201);
        assertThat(post(farm.token, body.replace("capacity", "hppc"))).isEqualTo(422);
        assertThat(farm.count("runs WHERE cell_id = 'A2'")).isOne();

        assertThat(post(farm.tokenOf(Role.OPERATOR), body)).isEqualTo(201);
        assertThat(farm.count("runs WHERE cell_id = 'A2'")).isEqualTo(2);
    }

    @Test
    void theCommandAsksAgainWhenItsAnswerIsLostAndGetsTheSameRun() {
        AtomicBoolean hasLostOne = new AtomicBoolean();
        io.vertx.core.net.NetClient onward = farm.vertx.createNetClient();
        int port = farm.vertx
                .createNetServer()
                .connectHandler(near -> {
                    near.pause();
                    onward.connect(farm.api.port(), "127.0.0.1").onSuccess(far -> {
                        far.handler(answer -> (hasLostOne.compareAndSet(false, true)
                                        ? far.handler(null).close().compose(closed -> near.close())
                                        : near.write(answer))
                                .succeeded());
                        near.pipeTo(far);
                    });
                })
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();

        Cli submitted = Cli.run(
                "submit", "capacity", "--cell", "C1", "--url", "http://127.0.0.1:" + port, "--token", farm.token);

        assertThat(submitted.status()).as(submitted.err()).isZero();
        assertThat(hasLostOne).isTrue();
        assertThat(farm.count("runs WHERE cell_id = 'C1'")).isOne();
    }

    @Test
    void aBatchQueuesTheCellsThatAreSafeAndSaysWhyNotTheOthers() {
        Map<String, Object> body = Map.of(
                "cells", List.of("B1", "small", "nobody"),
                "priority", 5,
                "regime", RegimeSource.of("x.yaml", "name: strong\nsteps:\n  - Discharge at 90 A for 5 seconds\n"));

        JsonNode answer = farm.client.connection.submit("runs/batch", body, "k3");

        assertThat(answer.path("runs"))
                .extracting(run -> run.path("cell").asText())
                .containsExactly("B1");
        assertThat(answer.path("refused"))
                .extracting(one -> one.path("cell").asText())
                .containsExactly("small", "nobody");
        assertThat(answer.at("/refused/0/problems/0/line").asInt()).isEqualTo(3);
        assertThat(farm.client.connection.submit("runs/batch", body, "k3").path("refused"))
                .isEqualTo(answer.path("refused"));
        assertThat(farm.count("runs WHERE priority = 5")).isOne();
    }

    @Test
    void whatTheCellsOwnInstrumentCannotDoIsRefusedUnlessAnotherKindIsAskedFor() {
        new Channels(farm.database)
                .register(new Hello(
                        "smu",
                        null,
                        List.of(new Hello.Channel(
                                "k1", new Capabilities("keithley", 1, 1, 21, 1), new Hello.Cell("K1", "nmc-20ah")))));

        assertThat(farm.run("submit", "capacity", "--cell", "K1").err()).contains("The channel cannot run this");
        assertThat(farm.count("runs WHERE cell_id = 'K1'")).isZero();
        assertThat(farm.run("submit", "capacity", "--cell", "K1", "--driver", "amplifier")
                        .status())
                .isZero();
    }

    @Test
    void aRunKeepsItsRegimeWhateverBecomesOfTheLibrary() {
        String path = "regimes/" + FarmConnection.encode("Pülse <1>");
        JsonNode first = farm.client.connection.send("PUT", path, Map.of("text", PULSE, "revision", 0));
        assertThat(farm.get("regimes")
                        .at("/regimes/0/parameters/0/default_value")
                        .asText())
                .isEqualTo("1 hour");
        long runId = farm.run("submit", "Pülse <1>", "--saved", "--cell", "D1", "--set", "rest=2 hours", "--json")
                .json()
                .path("id")
                .asLong();

        Map<String, Object> edit = Map.of("text", PULSE.replace("1C", "2C"), "revision", first.path("revision"));
        farm.client.connection.send("PUT", path, edit);
        assertThatThrownBy(() -> farm.client.connection.send("PUT", path, edit))
                .hasMessageContaining("in the meantime");
        assertThat(farm.client
                        .connection
                        .send("DELETE", path, null)
                        .path("text")
                        .asText())
                .contains("2C");

        assertThatThrownBy(() -> farm.get(path)).hasMessageContaining("no saved regime");
        JsonNode kept = farm.get("runs/" + runId + "/regime").path("regime");
        assertThat(kept.path("text").asText()).isEqualTo(PULSE);
        assertThat(kept.at("/parameters/rest").asText()).isEqualTo("2 hours");
    }

    @Test
    void builtInRegimesAreListedAndStayAsTheyAre() {
        assertThat(farm.get("regimes").findValuesAsText("name")).containsAll(BuiltInRegimes.names());
        assertThat(farm.get("regimes/check-up").path("text").asText()).contains("steps:");
        assertThatThrownBy(() -> farm.client.connection.send("PUT", "regimes/Check-Up", Map.of("text", PULSE)))
                .hasMessageContaining("built in");
        assertThatThrownBy(
                        () -> farm.client.connection.send("PUT", "regimes/broken", Map.of("text", "name: a\nsteps: [")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("broken.yaml");
    }

    @Test
    void aDryRunsTraceIsBoundedAndKeepsEveryPulse() {
        JsonNode check = check("""
                name: long
                steps:
                  - repeat: 600
                    steps: [Charge at 0.5C for 5 minutes, Discharge at 0.5C for 5 minutes]
                  - Discharge at 4C for 1 second
                  - repeat: 600
                    steps: [Charge at 0.5C for 5 minutes, Discharge at 0.5C for 5 minutes]
                """);

        List<Double> timesS =
                check.at("/trace/time_s").valueStream().map(JsonNode::asDouble).toList();
        assertThat(timesS)
                .hasSizeBetween(1000, 6000)
                .isSorted()
                .startsWith(0.0)
                .endsWith(check.path("duration_s").asDouble());
        assertThat(check.at("/trace/current_a")).extracting(JsonNode::asDouble).contains(-80.0);
        assertThat(check.at("/trace/voltage_v")).contains(check.path("min_voltage_v"), check.path("max_voltage_v"));
    }

    @Test
    void aRegimeWithProblemsIsStillAnAnswer() {
        assertThat(check("name: x\nsteps:\n  - Dance\n").at("/problems/0/line").asInt())
                .isEqualTo(3);
        assertThat(check("").path("valid").asBoolean(true)).isFalse();
    }

    private static JsonNode check(String text) {
        return farm.client.connection.send(
                "POST",
                "regimes/check",
                Map.of("cell_type", "nmc-20ah", "trace", true, "regime", RegimeSource.of("x.yaml", text)));
    }

    private static int post(String token, String body) throws Exception {
        return farm.request("POST", "/api/v1/runs", token, body, "Idempotency-Key", "k2")
                .statusCode();
    }
}
