package cellfarm.analysis.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.analysis.spectrum.Spectrum;
import cellfarm.analysis.spectrum.SpectrumPoint;
import cellfarm.core.input.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Made cells whose arc grows as they age, and which each have a contact resistance and a size of their own. */
class TrainingTest {
    private static final Training TRAINED = Training.of("made", cells(0, 12), "soh_pct");
    private static final Predictor PREDICTOR =
            new Predictor(SpectrumModel.FORMAT.read("model", SpectrumModel.FORMAT.write(TRAINED.model())));

    private static Spectrum spectrum(double seriesOhm, double arcOhm, double lowestHz, int aDecade, Random noise) {
        List<SpectrumPoint> points = new ArrayList<>();
        for (double hz = 1000; hz > 0.99 * lowestHz; hz /= Math.pow(10, 1.0 / aDecade)) {
            double turn = hz / 10;
            points.add(new SpectrumPoint(
                    hz,
                    seriesOhm + arcOhm / (1 + turn * turn) + 1e-5 * noise.nextGaussian(),
                    -arcOhm * turn / (1 + turn * turn) + 1e-5 * noise.nextGaussian()));
        }
        return new Spectrum("z", points);
    }

    private static List<Training.Labelled> cells(long seed, int count) {
        Random random = new Random(seed);
        List<Training.Labelled> all = new ArrayList<>();
        for (int cell = 0; cell < count; cell++) {
            double seriesOhm = 0.02 + 0.001 * random.nextGaussian();
            double size = 1 + 0.02 * random.nextGaussian();
            for (int age = 0; age < 5; age++) {
                double sohPct = 80 + 20 * random.nextDouble();
                all.add(new Training.Labelled(
                        spectrum(seriesOhm, size * arcOhm(sohPct), 0.1, 2, random), "c" + cell, sohPct));
            }
        }
        return all;
    }

    private static double arcOhm(double sohPct) {
        return 0.01 + 0.0005 * (100 - sohPct);
    }

    @Test
    void itsOwnFiguresHoldOnCellsThatItNeverSaw() {
        List<Training.Labelled> fresh = cells(1, 60);
        double squares = 0;
        double covered = 0;
        for (Training.Labelled each : fresh) {
            Predictor.Prediction found = PREDICTOR.predict(each.spectrum());
            squares += Math.pow(found.value() - each.label(), 2);
            covered += found.low() <= each.label() && each.label() <= found.high() ? 1 : 0;
        }
        assertThat(Math.sqrt(squares / fresh.size()))
                .isLessThan(1)
                .isCloseTo(TRAINED.model().crossValidation().rmse(), withinPercentage(50));
        assertThat(covered / fresh.size()).isBetween(0.8, 0.98);
    }

    @Test
    void takesAnotherGridButFlagsAnotherBandOrAnotherCell() {
        Random noise = new Random(1);
        Predictor.Prediction finer = PREDICTOR.predict(spectrum(0.02, arcOhm(90), 0.01, 10, noise));
        assertThat(finer.outOfRange()).isFalse();
        assertThat(finer.value()).isCloseTo(90, within(1.0));
        assertThat(PREDICTOR.predict(spectrum(0.02, arcOhm(90), 10, 2, noise)).reason())
                .contains("does not cover");

        Predictor.Prediction other = PREDICTOR.predict(spectrum(0.2, 0.01, 0.1, 2, noise));
        assertThat(other.outOfRange()).isTrue();
        assertThat(other.high() - other.low()).isGreaterThan(18);
    }

    /** A model that had seen other spectra of the same cell would know these labels. */
    @Test
    void aLabelThatOnlyNamesTheCellIsNotLearnt() {
        Training training = Training.of(
                "made",
                cells(2, 16).stream()
                        .map(each -> new Training.Labelled(
                                each.spectrum(), each.group(), each.group().hashCode() * 7 % 16))
                        .toList(),
                "shelf");

        assertThat(training.warnings()).anyMatch(warning -> warning.contains("hardly better"));
    }

    @Test
    void oneWildSpectrumDoesNotSpoilTheRest() {
        List<Training.Labelled> all = new ArrayList<>(cells(0, 12));
        all.add(new Training.Labelled(spectrum(0.0002, 0.0001, 0.1, 2, new Random(1)), "shorted", 90));

        assertThat(Training.of("made", all, "soh_pct").model().crossValidation().rmse())
                .isLessThan(2.5);
    }

    @Test
    void needsThreeGroups() {
        assertThat(Training.of("made", cells(0, 3), "soh_pct").warnings())
                .anyMatch(warning -> warning.contains("only 3 groups"));
        assertThatThrownBy(() -> Training.of("made", cells(0, 2), "soh_pct"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("in 2 groups");
    }
}
