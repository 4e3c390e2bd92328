package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cellfarm.cli.farm.FarmAnalyses;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Json;
import cellfarm.core.regime.RegimeSource;
import cellfarm.orchestrator.api.HttpApi;
import cellfarm.schema.TestRun;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpApiTest {
    private static ServedFarm farm;
    private static long recorded;

    @BeforeAll
    static void serve() {
        farm = new ServedFarm();
        recorded = farm.recordRun("ch1", "A1");
    }

    @AfterAll
    static void stop() {
        farm.close();
    }

    @Test
    void onlyAnAdminsTokenOpensTheApi() throws Exception {
        String agent = new Tokens(farm.database).create("agent", Role.AGENT);
        assertThat(farm.request("GET", "/healthz", "", "").statusCode()).isEqualTo(200);
        assertThat(farm.request("GET", "/", "", "")
                        .headers()
                        .firstValue("Content-Security-Policy")
                        .orElseThrow())
                .startsWith("default-src 'none'");
        assertThat(farm.request("GET", "/api/v1/channels", "", "").statusCode()).isEqualTo(401);
        assertThat(farm.request("GET", "/api/v1/runs/1/export.bdf.csv", "wrong", "")
                        .statusCode())
                .isEqualTo(401);
        assertThat(farm.request("POST", "/api/v1/runs/1/stop", agent, "").statusCode())
                .isEqualTo(403);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET    | runs/999                      |                                   | 404 | no run 999
            GET    | runs/999/export.bdf.csv       |                                   | 404 | no run 999
            GET    | runs/one                      |                                   | 400 | whole number
            GET    | runs?limit=0                  |                                   | 400 | from 1 to 500
            GET    | runs?cell=%00                 |                                   | 400 | NUL
            GET    | runs/1/trace?from_s=NaN       |                                   | 400 | seconds
            GET    | runs/1/trace?from_s=9&to_s=1  |                                   | 400 | swap
            GET    | nothing                       |                                   | 404 | nothing is
            DELETE | runs                          |                                   | 405 | method
            POST   | channels/ch99/clear           |                                   | 404 | no channel
            POST   | runs                          |                                   | 400 | JSON
            POST   | runs                          | {"cell":                          | 400 | not valid JSON
            POST   | runs                          | {"cell": "A1"}                    | 400 | built_in_regime
            POST   | runs                          | {"cell": "A1", "regim": {}}       | 400 | no fields but
            POST   | cells                         | {"id": 7, "cell_type": "x"}       | 400 | id as a string
            POST   | cells                         | {"id": "B", "cell_type": "nmc20"} | 400 | nmc-20ah
            """)
    void badRequestsGetProblemDetails(String method, String path, String body, int status, String cause)
            throws Exception {
        HttpResponse<String> response = farm.request(method, "/api/v1/" + path, farm.token, Objects.toString(body, ""));
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Type")).hasValue("application/problem+json");
        assertThat(Json.read(response.body(), JsonNode.class).path("detail").asText())
                .contains(cause);
    }

    @Test
    void aBadRegimeIsRefusedWithItsLines() throws Exception {
        String body = Json.toText(Map.of(
                "cell",
                "A1",
                "regime",
                RegimeSource.of("x.yaml", "name: x\nsteps:\n  - Rest for 1 hour\n  - Dance\n")));
        JsonNode problem =
                Json.read(farm.request("POST", "/api/v1/runs", farm.token, body).body(), JsonNode.class);
        assertThat(problem.at("/problems/0/line").asInt())
                .as(problem.toString())
                .isEqualTo(4);
    }

    @Test
    void aBodyPastTheLimitIsRefused() {
        assertThatThrownBy(() -> farm.client.submit(RegimeSource.of("x.yaml", "#".repeat(5 << 20)), "A1"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("4 MiB");
    }

    @Test
    void aTakenPortIsOneMessage() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            assertThatThrownBy(() -> HttpApi.start(
                            farm.vertx, farm.database, farm, new FarmAnalyses(), "127.0.0.1", taken.getLocalPort()))
                    .isInstanceOf(ExplainedException.class)
                    .hasMessageContaining("port " + taken.getLocalPort(), "already in use");
        }
    }

    @Test
    void aRunCarriesItsLatestResults() {
        JsonNode run = farm.client.run(recorded);
        assertThat(run.path("capacity_ah").asDouble()).isEqualTo(19.62);
        assertThat(run.at("/indicators/capacity_ah/sigma").asDouble()).isEqualTo(0.02);
        assertThat(run.path("energy_efficiency").isNull()).isTrue();
        assertThat(run.path("analysis_pending").asInt()).isEqualTo(3);
        assertThat(run.path("points")
                        .valueStream()
                        .map(point -> point.path("frequency_hz").asDouble())
                        .toList())
                .hasSize(13)
                .isSorted();
    }

    @Test
    void listsComeInPagesWithoutLosingAny() {
        farm.client.addCell("paged", "nmc-20ah");
        List<Long> ids = IntStream.range(0, 105)
                .mapToObj(count -> farm.client.submit(TestRun.REGIME, "paged"))
                .toList();
        assertThat(farm.client.runs())
                .extracting(run -> run.path("id").asLong())
                .isSorted()
                .containsSubsequence(ids)
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 71, 72, 500, 4000})
    void noTraceHidesTheSpikeOrLosesASample(int buckets) throws Exception {
        JsonNode trace = trace("buckets=" + buckets);
        assertThat(trace.path("time_s").size()).isBetween(1, buckets);
        assertThat(trace.path("samples")
                        .valueStream()
                        .mapToLong(JsonNode::asLong)
                        .sum())
                .isEqualTo(ServedFarm.SAMPLES);
        assertThat(trace.at("/voltage_v/min")
                        .valueStream()
                        .mapToDouble(JsonNode::asDouble)
                        .min()
                        .orElseThrow())
                .isCloseTo(ServedFarm.SPIKE_V, within(1e-6));
        assertThat(trace.at("/temperature_c/mean/0").asDouble()).isCloseTo(26, within(1e-3));
    }

    @Test
    void aNarrowTraceIsTheSamplesThemselves() throws Exception {
        JsonNode trace = trace("from_s=4998&to_s=5001");
        assertThat(trace.path("time_s")).extracting(JsonNode::asDouble).containsExactly(4998.0, 4999.0, 5000.0, 5001.0);
        assertThat(trace.at("/voltage_v/mean/2").asDouble()).isCloseTo(ServedFarm.SPIKE_V, within(1e-6));
    }

    private static JsonNode trace(String query) throws Exception {
        return Json.read(
                farm.request("GET", "/api/v1/runs/" + recorded + "/trace?" + query, farm.token, "")
                        .body(),
                JsonNode.class);
    }
}
