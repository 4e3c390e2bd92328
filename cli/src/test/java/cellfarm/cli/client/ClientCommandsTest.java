package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cellfarm.cli.Cli;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Json;
import cellfarm.core.testing.Eventually;
import cellfarm.schema.TestRun;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClientCommandsTest {
    private static ServedFarm farm;

    @TempDir
    static Path data;

    @TempDir
    Path folder;

    @BeforeAll
    static void serve() throws IOException {
        farm = new ServedFarm();
        Files.writeString(data.resolve("url"), farm.url + "/\n");
        Files.writeString(data.resolve("admin.token"), farm.token + "\n");
    }

    @AfterAll
    static void stop() {
        farm.close();
    }

    private static Cli cli(Object... args) {
        return Cli.run(Stream.concat(Stream.of(args), Stream.of("--data", data)).toArray());
    }

    @Test
    void aCellIsRegisteredLoadedQueuedCancelledAndUnloaded() {
        farm.addChannel("new");
        JsonNode run = cli(
                        "submit",
                        "check-up",
                        "--cell",
                        "lot 7 no. 1",
                        "--channel",
                        "new",
                        "--cell-type",
                        "nmc-20ah",
                        "--json")
                .json();
        assertThat(run.path("state").asText()).isEqualTo("queued");
        assertThat(cli("cell", "list").out()).containsPattern("lot 7 no. 1 +nmc-20ah +new");
        assertThat(cli("status").out()).containsPattern("new +offline +lot 7 no. 1");
        assertThat(cli("stop", run.path("id")).out()).contains("out of the queue");
        assertThat(cli("stop", run.path("id")).out()).contains("already ended");
        assertThat(cli("cell", "unload", "lot 7 no. 1").out()).contains("Channel new is empty");
        assertThat(cli("submit", "check-up", "--channel", "new").err()).contains("holds no cell");
    }

    @Test
    void aStopThatIsNotDeliveredSaysSo() {
        long runId = farm.startRun("away", "S1");
        Cli refused = cli("stop", runId);
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.err()).contains("not connected", "may still be going");
        farm.hear("away", ChannelStatus.State.RUNNING, "", runId, Instant.now());
        assertThat(cli("stop", runId, "--json").json().path("outcome").asText()).isEqualTo("stopping");
        assertThat(cli("clear", "away").status()).isZero();
        assertThat(farm.commands).endsWith("away STOP " + runId, "away CLEAR 0");
    }

    @Test
    void waitingEndsWithTheRunAndFailsUnlessItFinished() throws Exception {
        cli("cell", "add", "W1", "--cell-type", "nmc-20ah", "--json").json();
        CompletableFuture<Cli> waiting =
                CompletableFuture.supplyAsync(() -> cli("submit", "check-up", "--cell", "W1", "--wait", "--json"));
        Eventually.until("the waiting ends", () -> {
            farm.client.runs().stream()
                    .filter(run -> run.path("cell").asText().equals("W1"))
                    .forEach(run -> farm.client.act(run.path("id").asLong(), "stop"));
            return waiting.isDone();
        });
        assertThat(waiting.get().status()).isEqualTo(1);
        assertThat(Json.read(waiting.get().out(), JsonNode.class).path("state").asText())
                .isEqualTo("stopped");
    }

    @Test
    void mistakesGiveOneMessage() throws IOException {
        cli("cell", "add", "M1", "--cell-type", "nmc-20ah", "--json").json();
        Path regime = Files.writeString(folder.resolve("bad.yaml"), "name: x\nsteps:\n  - Dance\n");
        Map.of(
                        cli("submit", regime, "--cell", "M1"),
                        "bad.yaml, line 3",
                        cli("submit", "gone.yaml", "--cell", "M1"),
                        "no such file",
                        cli("submit", "chek-up", "--cell", "M1"),
                        "check-up",
                        cli("submit", "check-up", "--cell", "unknown"),
                        "cell add",
                        cli("submit", "check-up"),
                        "--cell ID or --channel",
                        cli("status", 999),
                        "no run 999",
                        cli("status", "--url", "farm:80"),
                        "http://HOST:PORT",
                        Cli.run("status", "--data", folder),
                        "no farm to talk to")
                .forEach((result, cause) -> {
                    assertThat(result.err()).contains(cause).hasLineCount(1);
                    assertThat(result.status()).as(cause).isEqualTo(2);
                });
        assertThat(cli("status", "--token", "wrong").err()).contains("does not know that token");
    }

    @Test
    void statusShowsResultsWithTheirUncertainty() {
        long runId = farm.recordRun("done", "D1");
        assertThat(cli("status", runId).out()).contains("19.62 ± 0.02", "undersampled");
        assertThat(ResultsTable.of(List.of(farm.client.run(runId))))
                .containsPattern("D1 +done +finished +19.62 ± 0.02");
    }

    @Test
    void anExportHoldsEverySampleAndTheRunsCharge() throws IOException {
        long runId = farm.recordRun("exported", "E1");
        cli("export", runId, "--out", folder.resolve("out"), "--json").json();
        List<String> lines = Files.readAllLines(folder.resolve("out/E1.bdf.csv"));
        assertThat(lines).hasSize(ServedFarm.SAMPLES + 1).allMatch(line -> line.split(",", -1).length == 16);
        assertThat(lines.get(0)).startsWith("Test Time / s,Voltage / V,Current / A,Unix Time / s,");
        assertThat(lines.get(1))
                .isEqualTo("0.000000,3.4000000,20.000000,1700000000.250000,1,1,CC_CHG,"
                        + "0.000000000,0.000000000,0.000000000,0.000000000,25.00,26.00,,,40.00");
        String[] last = lines.get(ServedFarm.SAMPLES).split(",");
        assertThat(last).contains("CC_DCH");
        assertThat(Double.parseDouble(last[8]))
                .isCloseTo(farm.client.run(runId).path("discharge_ah").asDouble(), within(1e-9));
        JsonNode metadata = Json.read(Files.readString(folder.resolve("out/E1.bdf.metadata.json")), JsonNode.class);
        assertThat(metadata.at("/regime_source/text").asText()).isEqualTo(TestRun.REGIME.text());
        assertThat(metadata.at("/calibration/fitted_sensors").asInt()).isEqualTo(0b10011);
        assertThat(metadata.path("gaps"))
                .extracting(gap -> gap.path("from_s").asDouble())
                .containsExactly(3599.25);
    }

    @Test
    void anExportDoesNotReplaceAnotherRunOfTheCell() throws IOException {
        long first = farm.recordRun("twice", "T1");
        long second = farm.recordRun("twice", "T1");
        for (long runId : new long[] {first, second, first}) {
            cli("export", runId, "--out", folder, "--json").json();
        }
        assertThat(Json.read(Files.readString(folder.resolve("T1.bdf.metadata.json")), JsonNode.class)
                        .path("run")
                        .asLong())
                .isEqualTo(first);
        assertThat(folder.resolve("T1-run-" + second + ".bdf.csv")).isNotEmptyFile();
    }

    @Test
    void anExportThatBreaksOffLeavesNoFile() {
        long runId = farm.recordRun("damaged", "X1");
        farm.database
                .jdbi()
                .useHandle(sql -> sql.execute("DELETE FROM chunks WHERE run_id = ? AND sequence = 60", runId));
        assertThatThrownBy(() -> farm.request("GET", "/api/v1/runs/" + runId + "/export.bdf.csv", farm.token, ""))
                .isInstanceOf(IOException.class);
        assertThat(cli("export", runId, "--out", folder).err()).contains("cut short");
        assertThat(folder).isEmptyDirectory();
    }
}
