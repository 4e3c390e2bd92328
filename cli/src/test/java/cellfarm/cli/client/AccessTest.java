package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Json;
import cellfarm.core.testing.Eventually;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.access.AuditTrail;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccessTest {
    private final ServedFarm farm = new ServedFarm();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {

        farm.close();
    }

    @Test
    void eachRoleMayDoItsOwnAlsoOnRoutesThatDoNotExistYet() throws Exception {
        Map<String, List<Integer>> expected = Map.of(
                "GET channels", List.of(200, 200, 200, 403),
                "GET future", List.of(404, 404, 404, 403),
                "PATCH future", List.of(403, 404, 404, 403),
                "POST runs/9/stop", List.of(403, 404, 404, 403),
                "POST estop", List.of(403, 200, 200, 403),
                "GET tokens", List.of(403, 403, 200, 403),
                "GET runs/../tokens/", List.of(403, 403, 200, 403),
                "POST tokens", List.of(403, 403, 400, 403),
                "DELETE tokens/99", List.of(403, 403, 404, 403),
                "GET audit", List.of(403, 403, 200, 403));
        for (Role role : Role.values()) {
            String token = create("someone", Json.nameOf(role));
            for (Map.Entry<String, List<Integer>> call : expected.entrySet()) {
                assertThat(status(call.getKey(), token))
                        .as(role + " " + call.getKey())
                        .isEqualTo(call.getValue().get(role.ordinal()));
            }
        }
    }

    @Test
    void aRevokedTokenIsRefusedAtOnceAndNoSecretIsShownAgain() throws Exception {
        Path file = folder.resolve("night.token");
        assertThat(run(farm.token, "token", "create", "night shift", "--role", "operator", "--out", file)
                        .status())
                .isZero();
        String secret = Files.readString(file).strip();
        assertThat(status("POST estop", secret)).isEqualTo(200);

        assertThat(run(farm.token, "token", "revoke", "night shift").out()).contains("is revoked");

        assertThat(status("POST estop", secret)).isEqualTo(401);
        assertThat(status("GET channels", secret)).isEqualTo(401);
        assertThat(run(farm.token, "token", "list", "--json").out())
                .contains("night shift")
                .doesNotContain(secret, "sha256");
        assertThat(run(farm.token, "audit", "--json").out())
                .contains("night shift")
                .doesNotContain(secret);
    }

    @Test
    void mistakesMakeNoTokenAndRevokeNone() {
        create("twin", "viewer");
        create("twin", "viewer");

        assertThat(run(farm.token, "token", "revoke", "twin").err()).contains("[2, 3]");
        assertThat(run(farm.token, "token", "create", "x", "--role", "boss").err())
                .contains("viewer, operator");
        assertThat(run(farm.token, "token", "create", "a b", "--role", "agent").status())
                .isEqualTo(2);
        assertThat(run(farm.token, "token", "create", "x", "--role", "admin", "--out", folder)
                        .status())
                .isEqualTo(2);
        assertThat(farm.client.tokens()).hasSize(3).noneMatch(token -> token.hasNonNull("revoked_at"));
    }

    @Test
    void theTrailSaysWhoStartedStoppedAndClearedWhat() {
        farm.addChannel("ch1");
        farm.hear("ch1", ChannelStatus.State.TRIPPED, "hot", 0, Instant.now());
        String day = create("day", "operator");
        farm.client.addCell("A1", "nmc-20ah");
        long runId = run(day, "submit", "check-up", "--cell", "A1", "--json")
                .json()
                .findValue("id")
                .asLong();
        run(day, "status");
        run(create("guest", "viewer"), "stop", runId);
        run(day, "stop", runId);
        run(day, "clear", "ch1");

        Eventually.until(
                "all are answered",
                () -> farm.client.audit("", "", 99).stream().allMatch(entry -> entry.hasNonNull("status")));
        List<JsonNode> entries = farm.client.audit("day", "", 99);
        assertThat(entries)
                .extracting(entry -> entry.path("action").asText() + " " + entry.path("status"))
                .containsExactlyInAnyOrder("POST /runs 201", "POST /runs/1/stop 200", "POST /channels/ch1/clear 200");
        assertThat(run(farm.token, "audit").out()).contains("id=1 cell=A1", "regime.file_name=check-up.yaml");
        assertThat(run(farm.token, "audit", "--name", "guest", "--action", "stop")
                        .out())
                .contains("refused (403)");
    }

    @Test
    void aKnownOperatorCanStopWhileTheDatabaseIsAwayAndItIsRecordedLater() throws Throwable {
        farm.addChannel("ch1");
        farm.hear("ch1", ChannelStatus.State.RUNNING, "", 7, Instant.now());
        String operator = create("day", "operator");
        farm.withoutDatabase(() -> {
            assertThat(status("POST runs/7/stop", operator)).isEqualTo(200);
            assertThat(status("POST channels/ch1/estop", operator)).isEqualTo(200);
            assertThat(farm.commands).containsExactly("ch1 STOP 7", "ch1 ESTOP 0");
        });
        Eventually.until(
                "both are recorded",
                () -> run(farm.token, "audit", "--name", "day").out().lines().count() == 3);
    }

    @Test
    void guessingIsLimitedButHoldsUpNoStop() throws Exception {
        assertThat(status("GET channels", farm.token)).isEqualTo(200);
        int status = 401;
        for (int guess = 0; guess < 2000 && status == 401; guess++) {
            status = status("GET channels", "guess");
        }
        assertThat(status).isEqualTo(429);
        assertThat(status("POST estop", farm.token)).isEqualTo(200);
        assertThat(status("GET channels", farm.token)).isEqualTo(200);
    }

    @Test
    void whoeverHoldsTheDatabaseCanGetBackIn() throws IOException {
        String url = TestDatabase.freshUrl();
        Files.writeString(Files.createDirectory(folder.resolve("postgres")).resolve("url"), url);

        String secret = Cli.run("token", "recover", "--data", folder, "--json")
                .json()
                .path("token")
                .asText();

        try (Database database = Database.open(url)) {
            assertThat(new Tokens(database).identify(secret).orElseThrow().role())
                    .isEqualTo(Role.ADMIN);
            assertThat(new AuditTrail(database).page("admin", "recover", Long.MAX_VALUE, 9))
                    .hasSize(1);
        }
    }

    private String create(String name, String role) {
        return farm.client.createToken(name, role, List.of()).path("token").asText();
    }

    private int status(String call, String token) throws IOException, InterruptedException {
        int space = call.indexOf(' ');
        return farm.request(call.substring(0, space), farm.url + "/api/v1/" + call.substring(space + 1), token, "")
                .statusCode();
    }

    private Cli run(String token, Object... args) {
        return Cli.run(Stream.concat(Stream.of(args), Stream.of("--url", farm.url, "--token", token))
                .toArray());
    }
}
