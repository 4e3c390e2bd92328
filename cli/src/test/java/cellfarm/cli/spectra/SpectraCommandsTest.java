package cellfarm.cli.spectra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.cli.Cli;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpectraCommandsTest {
    @TempDir
    Path folder;

    private Path table;

    @BeforeEach
    void writeAnArc() throws IOException {
        StringBuilder text = new StringBuilder("spectrum,frequency_hz,real_ohm,imag_ohm\n");
        for (int at = -10; at <= 20; at++) {
            double frequencyHz = Math.pow(10, at / 5.0);
            double omegaTau = 2 * Math.PI * frequencyHz * 0.01;
            text.append("<b>&,")
                    .append(frequencyHz)
                    .append(',')
                    .append(0.02 + 0.03 / (1 + omegaTau * omegaTau))
                    .append(',')
                    .append(-0.03 * omegaTau / (1 + omegaTau * omegaTau))
                    .append('\n');
        }
        table = Files.writeString(folder.resolve("arc.csv"), text);
    }

    @Test
    void eachCommandGivesItsDocument() {
        assertThat(Cli.run("analyze", "spectrum", table, "--json")
                        .json()
                        .at("/spectra/0/kramers_kronig/valid")
                        .asBoolean())
                .isTrue();
        assertThat(Cli.run("analyze", "drt", table, "--json")
                        .json()
                        .at("/spectra/0/peaks/0/tau_s")
                        .asDouble())
                .isCloseTo(0.01, withinPercentage(3));
        JsonNode fit = Cli.run("analyze", "fit", table, "--json").json().at("/fits/0");
        assertThat(fit.path("circuit").asText()).isEqualTo("R0-p(R1,C1)");
        assertThat(fit.at("/parameters/1/value").asDouble()).isCloseTo(0.03, withinPercentage(0.01));
    }

    @Test
    void aPlotKeepsNamesAsText() throws IOException {
        Path plot = folder.resolve("fit.svg");
        Cli.run("analyze", "fit", table, "--circuit", "R0-p(R1,C1)", "--plot", plot, "--json")
                .json();
        assertThat(Files.readString(plot)).contains("&lt;b&gt;&amp;").doesNotContain("<b>");
    }

    @Test
    void aMistypedCircuitIsBadInput() {
        Cli refused = Cli.run("analyze", "fit", table, "--circuit", "R0-p(R1,CEP1)");
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("CEP");
    }
}
