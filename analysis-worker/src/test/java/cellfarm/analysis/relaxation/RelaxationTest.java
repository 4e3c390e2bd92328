package cellfarm.analysis.relaxation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.analysis.circuit.Circuit;
import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import cellfarm.analysis.spectrumfile.LabelledSpectrum;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.core.testing.Needs;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RelaxationTest {
    @Test
    void kramersKronigPassesRestedCellsAndFailsLoadedOnes() {
        Map<String, DoubleSummaryStatistics> residuals = new TreeMap<>();
        for (LabelledSpectrum one : SpectrumFile.read(Needs.reference("spectra/cambridge-states.csv"))
                .spectra()) {
            String state = one.labels().get("state");
            KramersKronig test = KramersKronig.test(one.spectrum()).orElseThrow();
            residuals
                    .computeIfAbsent(state, unused -> new DoubleSummaryStatistics())
                    .accept(test.maxResidual());
            if (!state.equals("IV")) {
                assertThat(test.valid())
                        .as(one.spectrum().name())
                        .isEqualTo(Set.of("I", "V", "IX").contains(state));
            }
        }

        assertThat(residuals).containsKeys("I", "II", "III", "V", "VI", "IX");
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "1, 0.005", "0.85, 0.002", "0.7, 0.001"})
    void separatesTwoArcsADecadeAndAHalfApart(double exponent, double noise) {
        Random random = new Random(1);
        Spectrum exact = Circuit.parse("L0-R0-Zarc1-Zarc2")
                .spectrum(
                        new double[] {2e-8, 0.02, 0.01, 1e-3, exponent, 0.025, 0.0316, exponent},
                        IntStream.rangeClosed(-20, 40)
                                .mapToDouble(at -> Math.pow(10, at / 10.0))
                                .toArray());
        Spectrum spectrum = new Spectrum(
                "two",
                exact.points().stream()
                        .map(point -> new SpectrumPoint(
                                point.frequencyHz(),
                                point.realOhm() + noise * point.magnitudeOhm() * random.nextGaussian(),
                                point.imagOhm() + noise * point.magnitudeOhm() * random.nextGaussian()))
                        .toList());

        List<Peak> peaks = RelaxationTimes.of(spectrum).orElseThrow().peaks();

        assertThat(peaks).hasSize(2);
        assertThat(peaks.get(0).resistanceOhm()).isCloseTo(0.01, withinPercentage(10));
        assertThat(peaks.get(1).resistanceOhm()).isCloseTo(0.025, withinPercentage(10));
        assertThat(Math.log10(peaks.get(1).tauS() / peaks.get(0).tauS())).isCloseTo(1.5, within(0.15));
    }
}
