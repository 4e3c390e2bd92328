package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.analysis.worker.Worker;
import cellfarm.cli.Cli;
import cellfarm.cli.analysis.HeldRecord;
import cellfarm.core.testing.Eventually;
import cellfarm.schema.TestRun;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From stored samples, through the worker and the API, to what the commands show. */
class StoredSpectrumTest {
    private final ServedFarm farm = new ServedFarm();
    private final Worker worker = Worker.start(farm.database);
    private final TestRun run = TestRun.assigned(farm.database, "A1", "ch01").started();
    private final HeldRecord record = new HeldRecord("nmc-20ah", 0.5, 1);

    @AfterEach
    void close() {
        worker.close();
        farm.close();
    }

    private Cli cellfarm(Object... arguments) {
        return Cli.run(Stream.concat(Stream.of(arguments), Stream.of("--url", farm.url, "--token", farm.token))
                .toArray());
    }

    private JsonNode analysed() {
        Eventually.until(
                "the jobs are done",
                () -> farm.client.run(run.id()).path("analysis_pending").asInt() == 0);
        return farm.client.run(run.id());
    }

    @Test
    void aMultisineGetsAVerdictRelaxationTimesAndCircuits() {
        record.sine(2, 1010)
                .multisine(1, 5, 1000, 4)
                .multisine(1, 0.25, 100, 2)
                .multisine(1, 0.02, 10, 1)
                .endStep(run);
        record.sine(2, 1010).endStep(run);
        run.store(farm.database);
        assertThat(analysed().at("/spectrum/kramers_kronig").isNull()).isTrue();
        assertThat(cellfarm("status", run.id()).out()).contains("too few frequencies", "--step 1");

        JsonNode spectrum =
                cellfarm("status", run.id(), "--step", 1, "--json").json().path("spectrum");
        assertThat(spectrum.path("excitation").asText()).isEqualTo("multisine");
        assertThat(spectrum.at("/kramers_kronig/valid").asBoolean()).isTrue();
        assertThat(spectrum.path("peaks")).isNotEmpty();
        assertThat(spectrum.path("fits")).map(fit -> fit.path("name").asText()).containsExactly("chosen", "two-arcs");
        assertThat(spectrum.at("/fits/1/rms_residual").asDouble()).isLessThan(0.005);
        assertThat(spectrum.at("/fits/1/parameters/1/value").asDouble())
                .as("R0")
                .isBetween(0.95e-3, 1.2e-3);
        assertThat(cellfarm("status", run.id(), "--step", 1).out())
                .contains("Kramers-Kronig: valid", "CPE1_1", "Relaxation time");
        assertThat(cellfarm("status", run.id(), "--step", 3).err()).contains("no spectrum at step 3");
    }

    @Test
    void threePrbsStepsAreCompared() {
        record.prbs(-5, 0, 20, 100, 3).endStep(run);
        record.prbs(0, 5, 20, 100, 3).endStep(run);
        record.prbs(-5, 5, 20, 100, 3).endStep(run);
        run.store(farm.database);
        JsonNode indicators = analysed().path("indicators");
        assertThat(indicators.at("/prbs_charge_over_discharge/value").asDouble())
                .isBetween(0.98, 1.02);
        assertThat(indicators.at("/prbs_bipolar_over_mean/value").asDouble()).isBetween(0.98, 1.02);
        assertThat(indicators.at("/prbs_charge_drift_mv_per_min/value").asDouble())
                .isPositive();
        assertThat(indicators.at("/prbs_discharge_drift_mv_per_min/value").asDouble())
                .isNegative();
        assertThat(indicators.at("/prbs_bipolar_mean_voltage_v/value").asDouble())
                .isBetween(3.7, 3.75);
        assertThat(indicators.at("/prbs_end_of_charge/value").asDouble(1)).isZero();
    }

    @Test
    void aShuntCorrectsStoredSpectraUntilItIsCleared(@TempDir Path folder) throws IOException {
        record.sine(2, 1010).endStep(run);
        run.store(farm.database);
        JsonNode measured = analysed().at("/points/0");
        Path shunt = Files.writeString(
                folder.resolve("shunt.csv"),
                "frequency_hz,real_ohm,imag_ohm\n1,0.0012,0.0000001\n100,0.0012,0.00001\n2000,0.0012,0.0002\n");

        assertThat(cellfarm("leads", "set", "ch01", "--shunt", shunt, "--shunt-resistance", "1 Ohm")
                        .err())
                .contains("check the measurement");
        cellfarm("leads", "set", "ch01", "--shunt", shunt, "--shunt-resistance", "1mOhm", "--json")
                .json();
        assertThat(analysed().at("/points/0")).as("only later runs").isEqualTo(measured);

        cellfarm(
                        "leads",
                        "set",
                        "ch01",
                        "--shunt",
                        shunt,
                        "--shunt-resistance",
                        "1mOhm",
                        "--from-run",
                        run.id(),
                        "--json")
                .json();
        JsonNode corrected = analysed().at("/points/0");
        assertThat(measured.path("real_ohm").asDouble()
                        - corrected.path("real_ohm").asDouble())
                .isBetween(1.99e-4, 2.01e-4);
        assertThat(measured.path("imag_ohm").asDouble()
                        - corrected.path("imag_ohm").asDouble())
                .isBetween(1.009e-4, 1.011e-4);
        assertThat(cellfarm("leads", "list").out()).contains("ch01", "1.0000");

        JsonNode again = cellfarm(
                        "leads", "set", "ch01", "--shunt-run", run.id(), "--shunt-resistance", "1mOhm", "--json")
                .json();
        assertThat(again.at("/correction/points/0/real_ohm").asDouble()
                        / measured.path("real_ohm").asDouble())
                .isBetween(0.999999, 1.000001);

        cellfarm("leads", "clear", "ch01", "--from-run", run.id(), "--json").json();
        assertThat(analysed().at("/points/0")).isEqualTo(measured);
    }
}
