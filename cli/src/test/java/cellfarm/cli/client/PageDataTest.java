package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import cellfarm.schema.TestRun;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What the console's pages read of runs, cells and agents. */
class PageDataTest {
    private static ServedFarm farm;
    private static String recorded;

    @BeforeAll
    static void serve() {
        farm = new ServedFarm();
        recorded = "runs/" + farm.recordRun("ch1", "A1");
    }

    @AfterAll
    static void stop() {
        farm.close();
    }

    @Test
    void aWindowHasTheStepsAndGapsThatReachIntoIt() {
        JsonNode whole = farm.get(recorded + "/events");
        assertThat(whole.path("steps").findValuesAsText("type")).containsExactly("cc_charge", "cc_discharge");
        assertThat(whole.at("/events/0/kind").asText()).isEqualTo("finished");

        JsonNode inTheGap = farm.get(recorded + "/events?from_s=3599.3&to_s=3599.4");
        assertThat(inTheGap.at("/gaps/0/reason").asText()).isEqualTo("garbled line");
        assertThat(inTheGap.at("/gaps/0/from_s").asDouble()).isEqualTo(3599.25);

        JsonNode late = farm.get(recorded + "/events?from_s=5000&to_s=5001");
        assertThat(late.path("steps").findValuesAsText("step_count")).containsExactly("2");
        assertThat(late.path("gaps")).isEmpty();
        assertThat(late.path("events")).isEmpty();
    }

    @Test
    void aLongRunsMarksAreBoundedAndLoseNoGap() {
        TestRun run = TestRun.assigned(farm.database, "long", "ch2").started();
        for (int step = 1; step <= 300; step++) {
            long micros = step * 10_000_000L;
            run.add(new RunEvent.StepStarted(micros, step, step, StepType.REST, 1, "Rest", "", Totals.ZERO))
                    .add(new RunEvent.Gap(micros + 2_000_000, micros + 1_000_000, "noise", 0.001))
                    .add(new RunEvent.StepEnded(micros + 10_000_000, step, "time", 3.7, 0, Totals.ZERO));
        }
        String path = "runs/" + run.store(farm.database).id() + "/events?limit=20&to_s=";

        JsonNode wide = farm.get(path + 4000);
        assertThat(wide.path("truncated").asBoolean()).isTrue();
        assertThat(wide.path("steps")).isEmpty();
        assertThat(wide.path("steps_in_window").asInt()).isEqualTo(300);
        assertThat(wide.path("gaps").size()).isLessThanOrEqualTo(20);
        assertThat(wide.findValues("count").stream().mapToInt(JsonNode::asInt).sum())
                .isEqualTo(300);
        assertThat(farm.get(path + "135&from_s=115").path("steps").findValuesAsText("step_count"))
                .containsExactly("11", "12", "13");
    }

    @Test
    void aCyclesCurvesRunFromZeroToWhatWasCountedAndKeepASpike() {
        farm.database
                .jdbi()
                .useHandle(sql -> sql.execute(
                        "INSERT INTO step_curves VALUES (1, 2, 'dq_dv', 3.4, 0.25, 0.01, '{1, 5, 2}', '{}', '{}', 1)"));

        JsonNode curves = farm.get(recorded + "/curves").path("curves");

        assertThat(curves.findValuesAsText("direction")).containsExactly("charge", "discharge");
        assertThat(curves).allSatisfy(curve -> {
            List<Double> capacitiesAh = numbers(curve.path("capacity_ah"));
            assertThat(capacitiesAh).isSorted().hasSizeBetween(100, 1500).startsWith(0.0);
            assertThat(capacitiesAh.get(capacitiesAh.size() - 1)).isCloseTo(20 * 3599 / 3600.0, within(1e-9));
        });
        int spike = numbers(curves.at("/1/voltage_v")).indexOf(Collections.min(numbers(curves.at("/1/voltage_v"))));
        assertThat(curves.at("/1/capacity_ah/" + spike).asDouble()).isCloseTo(20 * 1400 / 3600.0, within(1e-9));
        assertThat(curves.at("/0/dqdv").isNull()).isTrue();
        assertThat(numbers(curves.at("/1/dqdv/voltage_v"))).containsExactly(3.4, 3.65, 3.9);
        assertThat(farm.get(recorded + "/curves?cycles=7").path("curves")).isEmpty();
    }

    @Test
    void runsAndCellsAreFoundByWhatIsKnownOfThem() {
        farm.client.addCell("Batch_7%", "lfp-2.3ah");
        long queued = TestRun.submit(farm.database, "Batch_7%");

        assertThat(ids("runs?state=queued,failed")).containsExactly(Long.toString(queued));
        assertThat(ids("runs?search=batch&cell=")).containsExactly(Long.toString(queued));
        assertThat(ids("runs?channel=ch1&state=finished")).containsExactly("1");
        assertThat(ids("runs?regime=unheard-of")).isEmpty();
        assertThat(ids("cells?search=%25")).containsExactly("Batch_7%");
        assertThat(ids("cells?cell_type=lfp-2.3ah")).containsExactly("Batch_7%");
        assertThat(farm.get("cells/Batch_7%25").path("cell_type").asText()).isEqualTo("lfp-2.3ah");
    }

    @Test
    void anAdminSeesItselfAndAgentsThatHaveNotYetConnected() {
        farm.hear("ch1", ChannelStatus.State.IDLE, "", 0, Instant.now());
        farm.client.createToken("zebra", "agent", List.of());

        JsonNode agents = farm.get("agents").path("agents");

        assertThat(farm.get("me").path("role").asText()).isEqualTo("admin");
        assertThat(agents.findValuesAsText("connected")).containsExactly("true", "false");
        assertThat(agents.at("/0/channels/0").asText()).isEqualTo("ch1");
        assertThat(agents.at("/1/tokens")).hasSize(1);
    }

    @Test
    void theOtherAnswersAreAsDescribedToo() {
        long runId = farm.startRun("ch9", "steered");
        farm.hear("ch9", ChannelStatus.State.RUNNING, "", runId, Instant.now());
        List.of("pause", "resume", "skip", "stop").forEach(action -> farm.client.act(runId, action));
        List.of(
                        "channels",
                        "cell-types",
                        "models",
                        "jobs",
                        "leads",
                        "tokens",
                        "audit",
                        "cells/A1/state",
                        "cells/A1/spectra",
                        recorded + "/trace",
                        recorded + "/export.bdf.metadata.json",
                        recorded + "/spectrum?step=2&curves=true")
                .forEach(farm::get);
        farm.client.retryParkedJobs();
        farm.client.drain("ch9", "fan");
        farm.client.undrain("ch9");

        farm.contract.verify();
        assertThat(farm.contract.operationsSeen())
                .contains("POST /api/v1/runs/{run}/skip", "GET /api/v1/cells/{cell}/state");
    }

    private static List<String> ids(String query) {
        return farm.get(query).findValuesAsText("id");
    }

    private static List<Double> numbers(JsonNode array) {
        return array.valueStream().map(JsonNode::asDouble).toList();
    }
}
