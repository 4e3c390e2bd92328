package cellfarm.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Cli;
import cellfarm.core.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each benchmark at a small size: it must account for every sample and clear up. How fast it was is not judged. */
class BenchCommandsTest {
    @TempDir
    Path scratch;

    private JsonNode bench(String arguments) {
        JsonNode figures = Cli.run(Stream.concat(
                                Stream.of(("bench " + arguments + " --json --scratch").split(" ")), Stream.of(scratch))
                        .toArray())
                .json();
        assertThat(figures.required("lost").asLong()).isZero();
        assertThat(scratch).isEmptyDirectory();
        return figures;
    }

    @Test
    void ingestReadsBackAllThatItSent() {
        JsonNode figures = bench("ingest --seconds 1 --channels 20");
        assertThat(figures.required("samples").asLong()).isPositive();
        assertThat(figures.required("samples_per_s").asDouble()).isNotNegative();
        assertThat(figures.required("baseline_samples_per_s").asDouble()).isPositive();
        assertThat(figures.required("payload_bytes_per_sample").asDouble()).isBetween(3.28, 3.6);
        assertThat(figures.required("disk_bytes_per_sample").asDouble()).isGreaterThan(3.28);
    }

    @ParameterizedTest
    @CsvSource({
        "codec --chunks 60, sine_disk_bytes_per_sample",
        "lab --channels 70 --seconds 1, estop_reached_s",
        "plot --million-samples 1, slowest_window_ms",
        "spectrum --record-seconds 2, two_workers_gain",
        "bdf --million-rows 0.02, import_rows_per_s",
        "soak --days 0.5 --channels 2, cycles"
    })
    void eachGivesItsFigure(String arguments, String figure) {
        Needs.time();
        assertThat(bench(arguments).required(figure).asDouble()).isPositive();
    }

    @Test
    void aHaltIsWrittenAfterItsSampleAndBeforeItIsRead() {
        Needs.time();
        JsonNode figures = bench("rack --channels 2 --seconds 2 --warm-up 0");
        assertThat(figures.required("halt_write_p99_ms").asDouble())
                .isPositive()
                .isLessThanOrEqualTo(figures.required("halt_p99_ms").asDouble());
        assertThat(figures.required("echo_p99_ms").asDouble()).isPositive();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void anAgentsMemoryIsReadFromItsOwnProcess() {
        Needs.time();
        assertThat(bench("agent --channels 2 --seconds 2")
                        .required("peak_resident_mb")
                        .asDouble())
                .isGreaterThan(20);
    }

    @Test
    void aSizeOutOfRangeIsRefused() {
        Cli refused = Cli.run("bench", "ingest", "--seconds", 0);
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("--seconds must be from 1 to 600");
    }
}
