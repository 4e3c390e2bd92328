package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.api.Answered;
import cellfarm.orchestrator.openapi.ApiDescription;
import cellfarm.orchestrator.openapi.Operation;
import cellfarm.schema.access.Role;
import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The document against the server, and every operation in it against the roles. */
class OpenApiTest {
    private static final ApiDescription API = ApiDescription.INSTANCE;
    private static final Pattern PARAMETER = Pattern.compile("\\{(\\w+)}");
    private static final Set<String> HARMLESS_POSTS = Set.of("POST /api/v1/regimes/check", "POST /api/v1/downloads");
    private static final String SUBMISSION = "{\"cell\": \"A1\", \"built_in_regime\": \"capacity\"}";

    private static ServedFarm farm;

    @BeforeAll
    static void serve() {
        farm = new ServedFarm();
        farm.recordRun("ch1", "A1");
        farm.hear("ch1", ChannelStatus.State.RUNNING, "", 1, Instant.now());
    }

    @AfterAll
    static void stop() {
        farm.close();
    }

    @Test
    void everyRouteIsDescribedAndEveryDescriptionIsRouted() {
        List<String> routed = farm.api.routes().stream()
                .filter(route -> !route.matches("(GET|HEAD) /(console/.*|favicon.ico)?"))
                .toList();
        List<String> described =
                API.operations().stream().map(Operation::toString).toList();

        assertThat(routed.stream().filter(route -> !described.contains(route)))
                .as("not described")
                .isEmpty();
        assertThat(described.stream().filter(route -> !routed.contains(route)))
                .as("not routed")
                .isEmpty();
    }

    @Test
    void theDocumentNeedsNoTokenAndHangsTogether() throws Exception {
        JsonNode document =
                Json.read(farm.request("GET", "/openapi.json", "", "").body(), JsonNode.class);

        assertThat(document.path("openapi").asText()).isEqualTo("3.1.0");
        assertThat(document.findValuesAsText("$ref"))
                .isNotEmpty()
                .allMatch(reference -> document.at(reference.substring(1)).isObject());
        assertThat(document.findValuesAsText("operationId"))
                .hasSameSizeAs(API.operations())
                .doesNotHaveDuplicates();
        assertThat(API.operations())
                .allSatisfy(operation -> assertThat(operation.parameters().stream()
                                .filter(parameter ->
                                        parameter.path("in").asText().equals("path"))
                                .map(parameter -> "{" + parameter.path("name").asText() + "}"))
                        .as(operation.toString())
                        .containsExactlyInAnyOrderElementsOf(PARAMETER
                                .matcher(operation.path())
                                .results()
                                .map(MatchResult::group)
                                .toList()));
    }

    @Test
    void anAnswerThatBreaksItsSchemaIsNoticed() {
        String path = "/api/v1/cells/A1";

        assertThat(Contract.breaches(new Answered(
                        "GET",
                        path,
                        200,
                        "application/json",
                        farm.get("cells/A1").toString())))
                .isEmpty();
        assertThat(Contract.breaches(new Answered("GET", path, 200, "application/json", "{\"id\": 7}")))
                .hasSize(3);
        assertThat(Contract.breaches(new Answered("GET", path, 201, "application/json", "{}")))
                .hasSize(1);
    }

    @Test
    void aViewerChangesNothingOnAnyRoute() throws Exception {
        String viewer = farm.tokenOf(Role.VIEWER);
        Map<String, String> before = tables();
        int commands = farm.commands.size();

        for (Operation operation : API.operations()) {
            if (!operation.path().endsWith("/live")) {
                boolean mayCall = HARMLESS_POSTS.contains(operation.toString())
                        || (operation.method().equals("GET") && operation.role().orElse(Role.VIEWER) == Role.VIEWER);
                assertThat(status(operation, viewer))
                        .as(operation.toString())
                        .isIn(mayCall ? List.of(200, 400, 404) : List.of(403));
            }
        }
        assertThat(farm.request(
                                "POST",
                                "/api/v1/regimes/check",
                                viewer,
                                "{\"cell_type\": \"nmc-20ah\", \"built_in_regime\": \"capacity\"}")
                        .statusCode())
                .isEqualTo(200);

        assertThat(tables()).isEqualTo(before);
        assertThat(farm.commands).hasSize(commands);
    }

    @Test
    void eachOperationNeedsTheTokenAndRoleThatItNames() throws Exception {
        String operator = farm.tokenOf(Role.OPERATOR);
        for (Operation operation : API.operations()) {
            assertThat(status(operation, ""))
                    .as(operation.toString())
                    .isEqualTo(operation.role().isEmpty() ? 200 : 401);
            if (operation.role().equals(Optional.of(Role.ADMIN))) {
                assertThat(status(operation, operator)).as(operation.toString()).isEqualTo(403);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            GET  | runs?cel=A1          |                                        | Did you mean 'cell'
            GET  | runs?cell=A&cell=B   |                                        | cell is given more than once
            GET  | runs?state=runing    |                                        | running
            GET  | runs/1/spectrum      |                                        | needs the parameter step
            GET  | runs/1/spectrum?step=2&curves=yes |                           | curves must be true or false, not 'yes'
            GET  | runs/1/curves?cycles=1,,2 |                                   | as in 1,50,100
            POST | imports?cell=A1&kind=x | 1,2,3                                | kind must be one of samples, spectra
            POST | runs                 | []                                     | the body must be a JSON object
            POST | runs                 | {"cel": "A1"}                          | Did you mean 'cell'
            POST | runs                 | {"cell": "A1", "priority": 101}        | priority must be a whole number from -100 to 100
            POST | runs                 | {"cell": "A1", "regime": {"text": ""}} | regime needs file_name as a string
            POST | runs                 | {"cell": "A1", "parameters": {"n": 3}} | needs parameters.n as a string
            POST | runs/batch           | {"cells": ["A1", "A1"]}                | 1 to 1024 items, none of them twice
            POST | runs/batch           | {"cells": ["A1", 2]}                   | needs cells[1] as a string
            POST | downloads            | {"path": "/estop"}                     | must be a GET route
            POST | downloads            | {"path": "/runs/../tokens"}            | must be a GET route
            """)
    void aRequestThatIsNotAsDescribedIsToldWhy(String method, String path, String body, String cause) throws Exception {
        HttpResponse<String> response = farm.request(method, "/api/v1/" + path, farm.token, Objects.toString(body, ""));

        assertThat(response.statusCode()).as(response.body()).isEqualTo(400);
        assertThat(Json.read(response.body(), JsonNode.class).path("detail").asText())
                .contains(cause);
    }

    @Test
    void aStopIsNeverRefusedForItsForm() throws Exception {
        assertThat(farm.request("POST", "/api/v1/estop?now=please", farm.token, "{not json")
                        .statusCode())
                .isEqualTo(200);
        assertThat(farm.commands).contains("ch1 ESTOP 0");
    }

    @Test
    void aDownloadLinkWorksOnceForItsOwnAddressWithItsMakersRole() throws Exception {
        String viewer = farm.tokenOf(Role.VIEWER);
        String link = link(viewer, "/runs/1/tables/steps.csv");

        assertThat(farm.request("GET", link, "", "").body()).contains("cc_discharge");
        assertThat(farm.request("GET", link, "", "").statusCode()).isEqualTo(401);
        assertThat(farm.request("GET", link(farm.token, "/me").replace("/me", "/tokens"), "", "")
                        .statusCode())
                .isEqualTo(401);
        assertThat(farm.request("POST", link(farm.token, "/runs"), "", SUBMISSION)
                        .statusCode())
                .isEqualTo(401);
        assertThat(farm.request("GET", link(viewer, "/tokens"), "", "").statusCode())
                .isEqualTo(403);

        String late = link(viewer, "/runs?limit=1");
        farm.revoke(viewer);
        assertThat(farm.request("GET", late, "", "").statusCode()).isEqualTo(401);
    }

    @Test
    void whatABrowserSendsUnaskedOpensNothing() throws Exception {
        String origin = "http://elsewhere.example";
        List<HttpResponse<String>> answers = List.of(
                farm.request(
                        "POST",
                        "/api/v1/runs",
                        "",
                        SUBMISSION,
                        "Origin",
                        origin,
                        "Content-Type",
                        "text/plain",
                        "Cookie",
                        "token=" + farm.token),
                farm.request("POST", "/api/v1/runs?token=" + farm.token, "", SUBMISSION, "Origin", origin),
                farm.request(
                        "OPTIONS", "/api/v1/runs", "", "", "Origin", origin, "Access-Control-Request-Method", "POST"));

        assertThat(answers).extracting(HttpResponse::statusCode).containsOnly(401);
        assertThat(Stream.concat(
                        answers.stream(),
                        Stream.of(farm.request("GET", "/api/v1/me", farm.token, "", "Origin", origin))))
                .flatExtracting(answer -> answer.headers().map().keySet())
                .noneMatch(header -> header.matches("(?i)access-control-.*|set-cookie"));
        assertThat(farm.count("runs")).isOne();
    }

    private static String link(String token, String path) throws Exception {
        String answer = farm.request("POST", "/api/v1/downloads", token, Json.toText(Map.of("path", path)))
                .body();
        return Json.read(answer, JsonNode.class).required("url").asText();
    }

    /** On things that exist, where the farm has one of the kind. */
    private static int status(Operation operation, String token) throws Exception {
        Map<String, String> known = Map.of("channel", "ch1", "cell", "A1", "type", "nmc-20ah", "table", "all.xlsx");
        String path = PARAMETER.matcher(operation.path()).replaceAll(name -> known.getOrDefault(name.group(1), "1"));
        return farm.request(operation.method(), path, token, operation.method().equals("GET") ? "" : SUBMISSION)
                .statusCode();
    }

    /** A hash of each table but the audit trail, which notes the refusals. */
    private static Map<String, String> tables() {
        return farm.database
                .jdbi()
                .withHandle(sql -> sql
                        .select(
                                "SELECT tablename FROM pg_tables WHERE schemaname = current_schema() AND tablename <> 'audit'")
                        .mapTo(String.class)
                        .list()
                        .stream()
                        .collect(Collectors.toMap(
                                table -> table,
                                table -> sql.select(
                                                "SELECT md5(coalesce(string_agg(t::text, '' ORDER BY t::text), '')) FROM "
                                                        + table + " t")
                                        .mapTo(String.class)
                                        .one())));
    }
}
