package cellfarm.cli.regime;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.cli.Cli;
import cellfarm.cli.client.ServedFarm;
import cellfarm.core.message.Hello;
import cellfarm.schema.queue.Channels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceMeterCheckTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        vrla-65ah | 2420 | Discharge at 3 A until 11 V | 0 | no temperature sensor
        nimh-1.85ah | 2400 | Charge at 0.5 A for 1 hour | 0 | thermal cut-out
        vrla-65ah | 2400 | Discharge at 3 A until 11 V | 2 | reaches 1.050 A
        vrla-65ah | 2440 | Discharge at 3 A until 11 V | 2 | reaches 10.00 V
        li-ion-800mah | 2400 | multisine | 2 | reaches 1.000 Hz
        li-ion-800mah | 2400 | charge-pulsed | 2 | the channel's shortest is 100 ms
        nimh-1.85ah | 2420 | charge-dt-dt | 2 | has no sensor
        """)
    void theCheckKnowsTheUnitsLimits(String type, String model, String step, int status, String told)
            throws IOException {
        Object regime = step.contains(" ")
                ? Files.writeString(folder.resolve("r.yaml"), "name: r\nsteps:\n  - " + step + "\n")
                : step;

        Cli result =
                Cli.run("regime", "check", regime, "--cell-type", type, "--driver", "keithley-2400", "--model", model);

        assertThat(result.err()).contains(told).doesNotContain("amplifiers");
        assertThat(result.out()).doesNotContain("Amplifiers");
        assertThat(result.status()).isEqualTo(status);
    }

    @Test
    void aSubmissionIsHeldAgainstTheUnitThatHoldsTheCell() {
        try (ServedFarm farm = new ServedFarm()) {
            new Channels(farm.database)
                    .register(new Hello(
                            "bench",
                            null,
                            List.of(new Hello.Channel(
                                    "smu",
                                    KeithleyDriver.DEFAULT.capabilities(),
                                    new Hello.Cell("A", "li-ion-800mah")))));

            Cli refused = Cli.run("submit", "multisine", "--cell", "A", "--url", farm.url, "--token", farm.token);
            Cli taken = Cli.run("submit", "capacity", "--cell", "A", "--url", farm.url, "--token", farm.token);

            assertThat(refused.err()).contains("reaches 1.000 Hz");
            assertThat(List.of(refused.status(), taken.status())).containsExactly(2, 0);
            assertThat(taken.out() + taken.err()).contains("no temperature sensor");
        }
    }
}
