package cellfarm.cli.regime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.cli.Cli;
import cellfarm.core.message.Json;
import cellfarm.core.regime.reading.BuiltInRegimes;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CheckCommandTest {
    private static final String CYCLES = """
            name: cycles
            limits: {max_temperature: 45 °C}
            parameters: {cycles: 3}
            steps:
              - repeat: ${cycles}
                steps:
                  - Charge at 0.5C until 4.15 V
                  - Hold at 4.15 V until 1000000 µA
                  - Rest for 20 minutes
                  - Discharge at 20 A for 2 hours or until 3.0 V
            """;

    @TempDir
    Path folder;

    private Cli check(byte[] text, Object... flags) throws IOException {
        Path file = Files.write(folder.resolve("regime.yaml"), text);
        return Cli.run(
                Stream.concat(Stream.of("regime", "check", file, "--cell-type", "nmc-20ah", "--json"), Stream.of(flags))
                        .toArray());
    }

    private Cli check(String text, Object... flags) throws IOException {
        return check(text.getBytes(UTF_8), flags);
    }

    private static JsonNode problems(Cli refused) {
        assertThat(refused.status()).isEqualTo(2);
        JsonNode forecast = Json.read(refused.out(), JsonNode.class);
        assertThat(forecast.path("valid").asBoolean(true)).isFalse();
        return forecast.path("problems");
    }

    @Test
    void aThousandCyclesArePlayedToTheEnd() throws IOException {
        JsonNode forecast =
                check(CYCLES, "--set", "cycles=1000", "--initial-soc", 0).json();
        assertThat(forecast.path("cycles").asInt()).isEqualTo(1000);
        assertThat(forecast.path("warnings")).isEmpty();
        assertThat(forecast.path("discharge_ah").asDouble()).isCloseTo(20_000, withinPercentage(2));
        assertThat(forecast.path("duration_s").asDouble() / 3600).isBetween(3300.0, 3700.0);
    }

    @Test
    void filesAsPeopleSaveThemReadLikeTheCleanOne() throws IOException {
        JsonNode clean = check(CYCLES).json();
        for (byte[] saved : List.of(
                ("\ufeff" + CYCLES).getBytes(UTF_8),
                CYCLES.getBytes(StandardCharsets.UTF_16),
                CYCLES.getBytes(StandardCharsets.UTF_16LE),
                CYCLES.replace("\n", "\r\n").getBytes(Charset.forName("windows-1252")),
                CYCLES.replace("°C", "degC").replace("µ", "u").getBytes(UTF_8))) {
            assertThat(check(saved).json()).isEqualTo(clean);
        }
    }

    @Test
    void listsEveryProblemWithItsLine() throws IOException {
        JsonNode problems = problems(
                check(
                        "name: x\nsteps:\n- Chrage at 1 A for 1 h\n- Rest for 1 h\n- Charge at 4.2 V\n- Charge at 3C for 1 h\n"));
        assertThat(problems.findValuesAsText("line")).containsExactly("3", "5", "6");
        assertThat(problems.get(0).path("message").asText()).contains("'Charge'");
    }

    @Test
    void refusesWhatOnlyRunningShows() throws IOException {
        String regime = "name: x\nsteps:\n- Rest for 1 s\n- Discharge at 1C for 45 minutes\n";
        assertThat(check(regime, "--initial-soc", 1).json().path("discharge_ah").asDouble())
                .isCloseTo(15, within(0.01));
        assertThat(problems(check(regime)).get(0).toString()).contains("\"line\":4", "would trip");
    }

    @Test
    void saysHowManyAmplifiersItTakes() throws IOException {
        String regime = "name: x\nsteps: [Discharge at 90 A for 1 minute]";
        assertThat(problems(check(regime)).toString()).contains("a group of 2");
        assertThat(check(regime, "--amplifiers", 2).json().path("amplifiers").asInt())
                .isEqualTo(2);
    }

    @Test
    void aFileThatIsNoYamlIsAProblemToo() throws IOException {
        assertThat(problems(check("name: [x\nsteps:"))).hasSize(1);
    }

    static Stream<Arguments> builtIns() {
        Map<String, String> typeOfChemistry =
                Map.of("lithium-ion", "nmc-20ah", "nickel", "nimh-1.85ah", "lead-acid", "vrla-65ah-2v");
        return BuiltInRegimes.summaries().stream()
                .filter(regime -> regime.parameters().stream()
                        .allMatch(parameter -> parameter.defaultValue().isPresent()))
                .flatMap(regime -> regime.chemistries().stream()
                        .map(chemistry -> Arguments.of(regime.name(), typeOfChemistry.get(chemistry))));
    }

    @ParameterizedTest
    @MethodSource("builtIns")
    void everyBuiltInRegimeRunsOnTheCellsItIsMeantFor(String regime, String type) {
        assertThat(Cli.run("regime", "check", regime, "--cell-type", type, "--amplifiers", 3, "--json")
                        .json()
                        .path("duration_s")
                        .asDouble())
                .isPositive();
    }
}
