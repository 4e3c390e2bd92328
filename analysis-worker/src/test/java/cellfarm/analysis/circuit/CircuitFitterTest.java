package cellfarm.analysis.circuit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import cellfarm.analysis.spectrumfile.LabelledSpectrum;
import cellfarm.analysis.spectrumfile.SpectrumFile;
import cellfarm.core.input.BadInputException;
import cellfarm.core.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CircuitFitterTest {
    private static final double[] BAND_HZ = IntStream.rangeClosed(-18, 24)
            .mapToDouble(at -> Math.pow(10, at / 6.0))
            .toArray();

    private static List<String[]> rows(String name) throws IOException {
        return Files.readAllLines(Needs.reference(name)).stream()
                .skip(1)
                .map(line -> line.split(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)"))
                .toList();
    }

    private static Spectrum noisy(Spectrum exact, double share, Random random) {
        return new Spectrum(
                "noisy",
                exact.points().stream()
                        .map(point -> new SpectrumPoint(
                                point.frequencyHz(),
                                point.realOhm() + share * point.magnitudeOhm() * random.nextGaussian(),
                                point.imagOhm() + share * point.magnitudeOhm() * random.nextGaussian()))
                        .toList());
    }

    @Test
    void elementsMatchAnotherProgramsValues() throws IOException {
        List<String[]> rows = rows("spectra/element-values.csv");
        assertThat(rows).isNotEmpty();
        for (String[] row : rows) {
            double[] values = Stream.of(row[1].split(" "))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            SpectrumPoint point = Circuit.parse(row[0] + "1")
                    .spectrum(values, Double.parseDouble(row[2]))
                    .points()
                    .get(0);
            assertThat(Math.hypot(
                            point.realOhm() - Double.parseDouble(row[3]), point.imagOhm() - Double.parseDouble(row[4])))
                    .as(String.join(" ", row))
                    .isLessThan(1e-8 * point.magnitudeOhm());
        }
    }

    @Test
    void reachesTheBestKnownFitWithoutAGuess() throws IOException {
        Map<String, Spectrum> spectra = SpectrumFile.read(Needs.reference("spectra/fit-set.csv")).spectra().stream()
                .map(LabelledSpectrum::spectrum)
                .collect(Collectors.toMap(Spectrum::name, one -> one));
        Map<String, Long> reached = rows("spectra/fit-set-best.csv").parallelStream()
                .filter(row -> CircuitFitter.fit(spectra.get(row[0]), Circuit.parse(row[1].replace("\"", "")))
                                .chi2()
                        <= 1.01 * Double.parseDouble(row[2]))
                .collect(Collectors.groupingBy(row -> row[1], Collectors.counting()));
        System.out.println("Within 1 % of the best known: " + reached);
        assertThat(reached.values()).hasSize(2).allMatch(count -> count >= 98);
    }

    @ParameterizedTest
    @ValueSource(strings = {"3.66V-a", "3.66V-b", "3.80V-bis", "3.80V-eis", "4.12V-bis", "4.12V-eis"})
    void fitsTheMeasuredNmcSpectra(String name) {
        Spectrum spectrum = SpectrumFile.read(Needs.reference("papers/nmc20ah-" + name + ".csv"))
                .spectra()
                .get(0)
                .spectrum();
        Fit fit = CircuitFitter.fit(spectrum, Circuit.parse("two-arcs"));
        assertThat(fit.rmsResidual()).isLessThan(0.015);
        assertThat(fit.parameter("L0").determined()).isTrue();
        assertThat(fit.parameter("R2").determined()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "two-arcs | 5e-8 1e-3 1.5e-3 2 0.7 1e-3 900 0.85",
                "randles | 5e-3 5e-3 15 0.02 3000",
                "r-cpe | 0.12 40 0.86",
                "split-cpe | 0.12 400 0.86 0.029",
                "R0-p(R1-Wo1,C1) | 0.02 0.03 0.05 20 0.1",
                "La0-R0-Zarc1-Ws1 | 1e-7 0.9 0.02 0.03 0.002 0.8 0.04 10",
                "R0-K1-G1 | 0.02 0.01 0.001 0.03 2"
            })
    void recoversKnownValues(String text, String values) {
        double[] truth =
                Stream.of(values.split(" ")).mapToDouble(Double::parseDouble).toArray();
        Circuit circuit = Circuit.parse(text);
        Fit fit = CircuitFitter.fit(noisy(circuit.spectrum(truth, BAND_HZ), 1e-4, new Random(1)), circuit);
        for (int at = 0; at < truth.length; at++) {
            assertThat(fit.parameters().get(at).value())
                    .as(fit.parameters().get(at).name())
                    .isCloseTo(truth[at], withinPercentage(1));
        }
    }

    @Test
    void standardErrorsMatchTheScatter() {
        Circuit circuit = Circuit.parse("R0-p(R1,CPE1)");
        Spectrum exact = circuit.spectrum(new double[] {0.02, 0.03, 2, 0.8}, BAND_HZ);
        Random random = new Random(2);
        long covered = IntStream.range(0, 300)
                .mapToObj(trial ->
                        CircuitFitter.fit(noisy(exact, 0.01, random), circuit).parameter("R1"))
                .filter(found -> Math.abs(found.value() - 0.03) < 2 * found.stderr())
                .count();
        assertThat(covered).isBetween(273L, 296L);
    }

    @Test
    void anArcFarBelowTheBandIsFlaggedAndBoundsAreKept() {
        Circuit circuit = Circuit.parse("randles");
        Spectrum spectrum =
                noisy(circuit.spectrum(new double[] {5e-3, 5e-3, 15, 5000, 1.2e5}, BAND_HZ), 0.002, new Random(3));
        assertThat(CircuitFitter.fit(spectrum, circuit).parameters())
                .filteredOn(one -> !one.determined())
                .extracting(FittedParameter::name)
                .containsExactly("R2");

        Fit held = CircuitFitter.fit(spectrum, circuit, Map.of("R2", Bound.fixed(4000), "R0", new Bound(0.006, 0.007)));
        assertThat(held.parameter("R2").value()).isEqualTo(4000);
        assertThat(held.parameter("R0").value()).isCloseTo(0.006, withinPercentage(0.01));
        assertThat(held.parameter("R0").determined()).isFalse();
    }

    @Test
    void choosesTheCircuitThatMadeTheData() {
        Spectrum spectrum = noisy(
                Circuit.parse("R0-p(R1,CPE1)-W0").spectrum(new double[] {0.02, 0.03, 0.5, 0.8, 0.005}, BAND_HZ),
                0.002,
                new Random(4));
        assertThat(CircuitFitter.choose(spectrum).orElseThrow().circuit()).isEqualTo("R0-p(R1,CPE1)-W0");
    }

    @Property(tries = 1000, seed = "1")
    void anyStringIsACircuitOrGetsAMessage(@ForAll @Size(max = 12) List<@IntRange(max = 9) Integer> picks) {
        List<String> tokens = List.of("p(", ")", ",", "-", "R0", "R1", "CPE1", "Wo2", " ", "X");
        String text = picks.stream().map(tokens::get).collect(Collectors.joining());
        try {
            Circuit circuit = Circuit.parse(text);
            assertThat(Circuit.parse(circuit.toString()).parameterNames()).isEqualTo(circuit.parameterNames());
        } catch (BadInputException e) {
            assertThat(e.getMessage()).isNotBlank();
        }
    }
}
