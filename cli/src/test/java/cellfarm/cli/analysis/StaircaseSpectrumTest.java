package cellfarm.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.analysis.impedance.Estimate;
import cellfarm.analysis.impedance.ImpedancePoint;
import cellfarm.analysis.impedance.StepSpectrum;
import cellfarm.cli.Cli;
import cellfarm.core.message.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StaircaseSpectrumTest {
    private static double worstError(HeldRecord record, Estimate estimate) {
        return estimate.points().stream()
                .mapToDouble(point -> record.errorOhm(point) / point.magnitudeOhm())
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"nmc-20ah, 1", "lfp-2.3ah, 0.3", "li-ion-800mah, 0.05"})
    void multisinesInBandsGiveTheTrueSpectrum(String type, double amplitudeA) {
        HeldRecord record = new HeldRecord(type, 0.5, 1)
                .sine(amplitudeA, 1010)
                .multisine(amplitudeA, 5, 1000, 4)
                .multisine(amplitudeA, 0.25, 100, 2)
                .multisine(amplitudeA, 0.02, 10, 1);
        Estimate estimate = StepSpectrum.of(record.events, record);
        assertThat(estimate.points()).hasSize(16);
        assertThat(estimate.warnings()).isEmpty();
        assertThat(worstError(record, estimate)).isLessThan(0.005);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 15_000})
    void aPrbsUnderLoadGivesTheTrueSpectrumWithOrWithoutPauses(long pauseMicros) {
        HeldRecord record = new HeldRecord("nmc-20ah", 0.5, 1);
        record.pauseMicros = pauseMicros;
        record.sine(2, 1010).prbs(-6, 0, 250, 1000, 8).prbs(-6, 0, 10, 100, 2);
        Estimate estimate = StepSpectrum.of(record.events, record);
        assertThat(estimate.points()).hasSize(43);
        assertThat(worstError(record, estimate)).isLessThan(0.005);
    }

    @Test
    void sigmaAdmitsWhatTheStepsCannotShow() {
        int covered = 0;
        int points = 0;
        for (int seed = 0; seed < 20; seed++) {
            HeldRecord record = new HeldRecord("nmc-20ah", 0.5, new SplittableRandom(seed).nextLong())
                    .prbs(-1, 1, 250, 1000, 4)
                    .multisine(0.5, 0.1, 100, 2);
            for (ImpedancePoint point : StepSpectrum.of(record.events, record).points()) {
                covered += record.errorOhm(point) < 2 * point.sigmaOhm() ? 1 : 0;
                points++;
            }
        }
        assertThat((double) covered / points).isGreaterThan(0.92);
    }

    @Test
    void aCellDrivenIntoGassingShowsOnTheEmptyLines() {
        HeldRecord record = new HeldRecord("vrla-65ah-2v", 0.97, 1).multisine(5, 0.02, 10, 2);
        assertThat(StepSpectrum.of(record.events, record).warnings()).anyMatch(text -> text.startsWith("distortion"));
    }

    @Test
    void theCommandRemovesTheBiasOfAPlainRatio(@TempDir Path folder) throws IOException {
        HeldRecord record = new HeldRecord("nmc-20ah", 0.5, 1).multisine(2, 2.5, 1000, 10);
        Path file = record.save(folder.resolve("held.csv"));
        Function<String, Double> error = method -> worstError(
                record,
                Json.read(
                        Cli.run(
                                        "analyze",
                                        "impedance",
                                        file,
                                        "--method",
                                        method,
                                        "--frequencies",
                                        "2.5,12.5,37.5",
                                        "--json")
                                .json()
                                .toString(),
                        Estimate.class));
        assertThat(error.apply("least-squares")).isGreaterThan(0.02);
        assertThat(error.apply("staircase")).isLessThan(0.01);
    }
}
