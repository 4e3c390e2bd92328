package cellfarm.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.core.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrbsCommandTest {
    @TempDir
    Path folder;

    private JsonNode analysed(HeldRecord record) throws IOException {
        return Cli.run("analyze", "prbs", record.save(folder.resolve("one.csv")), "--json")
                .json()
                .at("/records/0");
    }

    @Test
    void findsTheSequenceAndAPlantedDrift() throws IOException {
        StringBuilder text = new StringBuilder("time_s,voltage_v,current_a\n");
        new HeldRecord("vrla-65ah-2v", 0.5, 1)
                .prbs(-5, 5, 20, 100, 5)
                .forEach((timeS, voltageV, currentA) -> text.append(
                        timeS + "," + (2.1 + 0.001 * currentA - 0.0005 * timeS / 60) + "," + currentA + "\n"));
        JsonNode found = Cli.run("analyze", "prbs", Files.writeString(folder.resolve("made.csv"), text), "--json")
                .json()
                .at("/records/0");
        assertThat(found.path("mode").asText()).isEqualTo("bipolar");
        assertThat(found.path("clock_hz").asDouble()).isBetween(19.99, 20.01);
        assertThat(found.path("periods").asInt()).isEqualTo(6);
        assertThat(found.at("/drift_mv_per_min/value").asDouble()).isBetween(-0.501, -0.499);
        assertThat(found.at("/resistance_ohm/value").asDouble()).isBetween(0.000999, 0.001001);
        assertThat(found.at("/mean_voltage_v/value").asDouble()).isBetween(2.0999, 2.1001);
        assertThat(found.path("end_of_charge").asBoolean()).isFalse();
    }

    @Test
    void takesTheLongestOfSteppedClocksDespitePauses() throws IOException {
        HeldRecord record = new HeldRecord("vrla-65ah-2v", 0.5, 1);
        record.pauseMicros = 40_000;
        JsonNode found =
                analysed(record.prbs(-5, 0, 100, 100, 3).prbs(-5, 0, 20, 100, 4).prbs(-5, 0, 50, 100, 3));
        assertThat(found.path("mode").asText()).isEqualTo("discharge");
        assertThat(found.path("clock_hz").asDouble()).isBetween(19.0, 20.1);
        assertThat(found.path("periods").asInt()).isBetween(3, 5);
    }

    @Test
    void aCeilingThatCutsTheCurrentMarksTheEndOfCharge() throws IOException {
        for (double soc : new double[] {0.5, 1}) {
            HeldRecord record = new HeldRecord("vrla-65ah-2v", soc, 1);
            record.ceilingV = 2.3;
            JsonNode found = analysed(record.prbs(0, 10, 2, 20, 4));
            assertThat(found.path("end_of_charge").asBoolean()).as("%s", found).isEqualTo(soc == 1);
        }
    }

    @ParameterizedTest
    @CsvSource({"0.5, middle", "0.99, near_full"})
    void comparesTheThreeModes(double soc, String region) throws IOException {
        List<Object> arguments = new ArrayList<>(List.of("analyze", "prbs", "--from", 300));
        for (int[] levelsA : new int[][] {{-5, 0}, {0, 5}, {-5, 5}}) {
            arguments.add(new HeldRecord("vrla-65ah-2v", soc, 1)
                    .prbs(levelsA[0], levelsA[1], 1, 10, 8)
                    .save(folder.resolve(arguments.size() + ".csv")));
        }
        arguments.add("--json");
        JsonNode comparison = Cli.run(arguments.toArray()).json().path("comparison");
        assertThat(comparison.path("region").asText()).isEqualTo(region);
        assertThat(comparison.at("/bipolar_over_mean/value").asDouble()).isPositive();
    }

    @Test
    void readsTheReferenceSequenceAndRefusesASine() {
        JsonNode found = Cli.run("analyze", "prbs", Needs.reference("records/prbs-8bit-bipolar.bdf.csv"), "--json")
                .json()
                .at("/records/0");
        assertThat(found.path("clock_hz").asDouble()).isBetween(249.9, 250.1);
        assertThat(found.path("end_of_charge").asBoolean()).isFalse();
        Cli sine = Cli.run("analyze", "prbs", Needs.reference("records/sine-10mHz-drifting.bdf.csv"));
        assertThat(sine.status()).isEqualTo(2);
        assertThat(sine.err()).contains("holds no PRBS");
    }
}
