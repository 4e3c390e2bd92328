package cellfarm.cli.notice;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.cli.client.ServedFarm;
import cellfarm.cli.farm.FarmAnalyses;
import cellfarm.core.link.Clock;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Totals;
import cellfarm.core.testing.Eventually;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.notice.RackWatch;
import cellfarm.orchestrator.notice.Signatures;
import cellfarm.orchestrator.notice.WebhookChore;
import cellfarm.schema.TestRun;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import cellfarm.schema.notice.Deliveries;
import cellfarm.schema.notice.Notices;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WebhookTest {
    private static final ServedFarm SERVED = new ServedFarm();
    private static final Farm FARM = new Farm(SERVED.database, SERVED, new FarmAnalyses(), Clock.SYSTEM);
    private static final Duration NO_HURRY = Duration.ofHours(1);

    @AfterEach
    void forget() {
        SERVED.live().clear();
        execute("DELETE FROM webhooks; DELETE FROM notices; DELETE FROM concerns; DELETE FROM runs");
    }

    @AfterAll
    static void close() {
        SERVED.close();
    }

    /** The example that the libraries of Standard Webhooks are tested with. */
    @Test
    void signaturesAreStandard() {
        assertThat(Signatures.sign(
                        "whsec_" + "MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw",
                        "msg_p5jXN8AQM9LWM0D4loKWxJek",
                        1_614_265_330,
                        "{\"test\": 2432232314}"))
                .isEqualTo("v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=");
    }

    @Test
    void eachWebhookGetsTheKindsItWantsSignedAndTripsFirst() throws IOException {
        try (Receiver usual = new Receiver(204);
                Receiver routine = new Receiver(200)) {
            JsonNode made = run("webhook add " + usual.url() + " --json").json();
            run("webhook add " + routine.url() + " --kinds routine --json").json();
            end("A", RunState.FINISHED, "", false);
            end("B", RunState.FINISHED, "", true);
            long tripped = end("C", RunState.TRIPPED, "too hot: 56 °C", true);
            end("D", RunState.FAILED, "no cell", true);
            deliverUntil(
                    NO_HURRY,
                    () -> run("webhook list --json")
                            .json()
                            .findValuesAsText("pending")
                            .equals(List.of("0", "0")));

            assertThat(usual.calls)
                    .map(call -> body(call).path("kind").asText())
                    .containsExactly("trip", "finish", "action");
            assertThat(routine.calls)
                    .map(call -> body(call).at("/details/cell").asText())
                    .containsExactly("B");
            Receiver.Call trip = usual.calls.get(0);
            assertThat(body(trip).path("message").asText())
                    .isEqualTo("Run " + tripped + " of cell C on channel C tripped: too hot: 56 °C");
            assertThat(trip.headers().getFirst("webhook-signature"))
                    .isEqualTo(Signatures.sign(
                            made.path("secret").asText(),
                            trip.headers().getFirst("webhook-id"),
                            Long.parseLong(trip.headers().getFirst("webhook-timestamp")),
                            trip.body()));
            assertThat(run("webhook list --json").out()).doesNotContain("whsec_");
            assertThat(run("webhook test " + made.path("id")).out()).contains("took the call");
        }
    }

    @Test
    void aFailureIsShownAndAnotherOrchestratorSendsTheSameCallAgain() throws IOException {
        try (Receiver receiver = new Receiver(307)) {
            JsonNode id =
                    run("webhook add " + receiver.url() + " --json").json().path("id");
            raise("once");
            raise("once");
            deliverUntil(NO_HURRY, () -> run("webhook list").out().contains("redirects are not followed"));
            assertThat(run("webhook test " + id).err()).contains("HTTP 307");

            receiver.status = 200;
            execute("UPDATE deliveries SET due_at = now()");
            deliverUntil(NO_HURRY, () -> run("webhook deliveries " + id).out().contains("delivered"));
            assertThat(receiver.calls).extracting(Receiver.Call::path).containsOnly("/hook");
            assertThat(receiver.calls.stream()
                            .filter(call -> call.body().contains("once"))
                            .map(call -> call.headers().getFirst("webhook-id"))
                            .toList())
                    .hasSizeGreaterThan(1)
                    .containsOnly(receiver.calls.get(0).headers().getFirst("webhook-id"));
        }
    }

    @Test
    void waitsDoubleToAnHourAndEndAfterThreeDaysUntilAskedAgain() throws IOException {
        try (Receiver receiver = new Receiver(500)) {
            long id = run("webhook add " + receiver.url() + " --json")
                    .json()
                    .path("id")
                    .asLong();
            raise("refused");
            Deliveries deliveries = new Deliveries(SERVED.database);
            Map.of(1, 5, 2, 10, 5, 80, 11, 3600, 81, 3600)
                    .forEach((number, waitS) ->
                            // One transaction, so that the database's clock stands still.
                            SERVED.database.jdbi().useTransaction(sql -> {
                                sql.execute("UPDATE deliveries SET attempts = ?, due_at = now()", number - 1);
                                deliveries.fail(deliveries.take(id).orElseThrow(), "no");
                                assertThat(deliveries.take(id)).isEmpty();
                                assertThat(sql.select("SELECT extract(epoch FROM due_at - now()) FROM deliveries")
                                                .mapTo(Integer.class)
                                                .one())
                                        .isEqualTo(waitS);
                            }));
            execute("UPDATE deliveries SET attempts = 81, due_at = now()");
            deliveries.fail(deliveries.take(id).orElseThrow(), "no");
            assertThat(run("webhook list --json")
                            .json()
                            .at("/webhooks/0/failed")
                            .asInt())
                    .isOne();
            assertThat(run("webhook retry " + id + " --json")
                            .json()
                            .path("pending")
                            .asInt())
                    .isOne();
            assertThat(run("webhook remove " + id).status()).isZero();
            assertThat(deliveries.dueWebhooks()).isEmpty();
        }
    }

    @Test
    void aReceiverThatHangsHoldsUpNoOtherAndTimesOut() throws IOException {
        try (Receiver hanging = new Receiver(Receiver.NO_ANSWER);
                Receiver well = new Receiver(200)) {
            run("webhook add " + hanging.url());
            run("webhook add " + well.url());
            List.of("a", "b", "c").forEach(WebhookTest::raise);
            deliverUntil(NO_HURRY, () -> well.calls.size() == 3 && hanging.calls.size() == 1);
            deliverUntil(Duration.ofMillis(50), () -> run("webhook list").out().contains("did not answer in time"));
        }
    }

    @Test
    void whatLastsOnTheRackIsToldOnceASpellAndClosesItself() {
        RackWatch watch = new RackWatch(FARM);
        Instant start = Instant.now();
        SERVED.hear("E", ChannelStatus.State.PAUSED, "this may be another cell", SERVED.startRun("E", "E"), start);
        SERVED.hear("F", ChannelStatus.State.PAUSED, "paused on request", SERVED.startRun("F", "F"), start);
        SERVED.startRun("G", "G");
        SERVED.hear("H", ChannelStatus.State.TRIPPED, "emergency stop", 0, start);
        end("I", RunState.TRIPPED, "too hot", false);
        SERVED.hear("I", ChannelStatus.State.TRIPPED, "too hot", 0, start);
        watch.look(start);
        watch.look(start.plusSeconds(10));
        assertThat(open()).hasSize(2).contains("Channel H is halted until it is cleared: emergency stop");
        watch.look(start.plusSeconds(130));
        watch.look(start.plusSeconds(140));
        assertThat(open())
                .hasSize(4)
                .anyMatch(text -> text.endsWith("E is paused: this may be another cell"))
                .anyMatch(text -> text.contains("G is out of sight"));

        SERVED.hear("H", ChannelStatus.State.IDLE, "", 0, start);
        watch.look(start.plusSeconds(150));
        assertThat(open()).hasSize(3);
        SERVED.hear("H", ChannelStatus.State.TRIPPED, "emergency stop", 0, start);
        watch.look(start.plusSeconds(160));
        watch.look(start.plusSeconds(170));
        assertThat(open()).hasSize(4);
    }

    @Test
    void noticesArePagedAndAcknowledged() {
        List.of("a", "b", "c").forEach(WebhookTest::raise);
        JsonNode first = run("notice list --limit 2 --json").json();
        assertThat(first.findValuesAsText("message")).containsExactly("c", "b");
        assertThat(SERVED.client
                        .connection
                        .get("notices?cursor=" + first.path("next").asText())
                        .findValuesAsText("message"))
                .containsExactly("a");
        assertThat(run("notice acknowledge " + first.at("/notices/0/id") + " --json")
                        .json()
                        .path("closed_by")
                        .asText())
                .isEqualTo("admin");
        assertThat(open()).containsExactly("b", "a");
        assertThat(run("notice list --kinds trips").err()).contains("Did you mean 'trip'?");
    }

    @Test
    void webhooksAreForAdminsAndNeedAPlainAddress() throws IOException {
        try (Receiver receiver = new Receiver(200)) {
            String url = receiver.url();
            for (String address : List.of(
                    url.replace("http://", ""),
                    url.replace("http", "ftp"),
                    url.replace("//", "//me:pw@"),
                    url + "x".repeat(2000))) {
                assertThat(run("webhook add " + address).status()).as(address).isEqualTo(2);
            }
            String operator = new Tokens(SERVED.database).create("olive", Role.OPERATOR);
            assertThat(Cli.run("webhook", "add", url, "--url", SERVED.url, "--token", operator)
                            .err())
                    .contains("role admin");
            assertThat(Cli.run("webhook", "list", "--url", SERVED.url, "--token", operator)
                            .err())
                    .contains("role admin");
            assertThat(run("webhook list").out()).contains("There are no webhooks");
        }
    }

    @Test
    void theAuditTrailKeepsOnlyTheHostOfAnAddress() throws IOException {
        try (Receiver receiver = new Receiver(200)) {
            URI address = URI.create(receiver.url()).resolve("/services/hush?key=hush");
            assertThat(run("webhook add " + address).status()).isZero();

            Eventually.until("it is audited", () -> run("audit --json").out().contains(address.getAuthority()));
            assertThat(run("audit --json").out()).doesNotContain("hush");
        }
    }

    private static long end(String name, RunState state, String reason, boolean routine) {
        TestRun run = TestRun.assigned(SERVED.database, name, name);
        if (routine) {
            SERVED.database.jdbi().useHandle(sql -> Notices.routine(sql, run.id()));
        }
        return run.started()
                .add(new RunEvent.StateChanged(1, state, reason, Totals.ZERO))
                .store(SERVED.database)
                .id();
    }

    private static void raise(String occasion) {
        SERVED.database.jdbi().useHandle(sql -> Notices.raise(sql, Notices.Kind.ACTION, occasion, occasion, Map.of()));
    }

    private static void deliverUntil(Duration timeout, Callable<Boolean> done) {
        WebhookChore chore = new WebhookChore(FARM, timeout);
        try {
            Eventually.until("the calls are made", () -> !chore.step() && done.call());
        } finally {
            chore.release();
        }
    }

    private static List<String> open() {
        return run("notice list --open --json").json().findValuesAsText("message");
    }

    private static JsonNode body(Receiver.Call call) {
        return Json.read(call.body(), JsonNode.class);
    }

    private static void execute(String statements) {
        SERVED.database.jdbi().useHandle(sql -> sql.execute(statements));
    }

    private static Cli run(String words) {
        return Cli.run(Stream.of((words + " --url " + SERVED.url + " --token " + SERVED.token).split(" ", -1))
                .toArray());
    }
}
