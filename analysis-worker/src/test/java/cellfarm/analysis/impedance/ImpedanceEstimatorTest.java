package cellfarm.analysis.impedance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImpedanceEstimatorTest {
    private static Estimate estimate(SampleSource record, Double... frequenciesHz) {
        return ImpedanceEstimator.estimate(record, List.of(frequenciesHz));
    }

    private static double errorOhm(ImpedancePoint point, double trueHz) {
        return new Complex(point.realOhm(), point.imagOhm())
                .subtract(MadeRecord.trueOhm(trueHz))
                .abs();
    }

    private static void assertPoints(Estimate estimate, double tolerance, double... trueHz) {
        assertThat(estimate.points()).as("%s", estimate.warnings()).hasSize(trueHz.length);
        for (int at = 0; at < trueHz.length; at++) {
            ImpedancePoint point = estimate.points().get(at);
            assertThat(point.frequencyHz() / trueHz[at]).isBetween(0.999, 1.001);
            assertThat(errorOhm(point, trueHz[at]) / point.magnitudeOhm())
                    .as("%s", point)
                    .isLessThan(tolerance);
        }
    }

    @Test
    void measuresASineUnderLoadAndDrift() {
        MadeRecord record = new MadeRecord(100, 33).tone(0.1, 1.5);
        record.loadA = -10;
        record.driftV = timeS -> -1e-3 * timeS + 1e-5 * timeS * timeS;
        Estimate estimate = estimate(record, 0.1);
        assertPoints(estimate, 0.001, 0.1);
        assertThat(estimate.warnings()).isEmpty();
        assertThat(estimate.points().get(0).currentAmplitudeA()).isBetween(1.499, 1.501);
        assertThat(estimate.points().get(0).undersampled()).isFalse();
    }

    @Test
    void removesAStartTransient() {
        MadeRecord record = new MadeRecord(100, 40).tone(0.1, 1.5);
        record.driftV = timeS -> 0.01 * Math.exp(-timeS / 1.5);
        assertPoints(estimate(record, 0.1), 0.002, 0.1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {510, 730, 990, 1010, 1490, 2020, 4290})
    void measuresAToneAboveHalfTheSampleRate(double frequencyHz) {
        Estimate estimate = estimate(new MadeRecord(1000, 2).tone(frequencyHz, 1.5), frequencyHz);
        assertPoints(estimate, 0.003, frequencyHz);
        assertThat(estimate.points().get(0).undersampled()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(doubles = {500, 1000, 1500})
    void givesNoPointAtAMultipleOfHalfTheSampleRate(double frequencyHz) {
        Estimate estimate = estimate(new MadeRecord(1000, 2).tone(frequencyHz, 1.5), frequencyHz);
        assertThat(estimate.points()).isEmpty();
        assertThat(estimate.warnings()).isNotEmpty();
    }

    @Test
    void warnsOfTwoTonesThatFoldOntoEachOther() {
        Estimate estimate =
                estimate(new MadeRecord(1000, 2).tone(10, 1).tone(1010, 1).tone(70, 1), 10.0, 1010.0, 70.0);
        assertPoints(estimate, 0.003, 70);
        assertThat(estimate.warnings()).singleElement().asString().startsWith("no point at 10, 1010 Hz");
    }

    @Test
    void copesWithUnevenSamplesAndAGap() {
        MadeRecord record = new MadeRecord(200, 20).tone(0.37, 1).tone(2.9, 1).tone(31, 1);
        record.jitter = 0.9;
        record.kept = timeS -> timeS < 7 || timeS > 9;
        assertPoints(estimate(record, 31.0, 0.37, 2.9), 0.003, 31, 0.37, 2.9);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.971, 0.995, 1.029})
    void followsAClockThatIsOff(double factor) {
        MadeRecord record = new MadeRecord(200, 20)
                .tone(0.5 * factor, 1)
                .tone(4 * factor, 1)
                .tone(32 * factor, 1);
        Estimate estimate = estimate(record, 0.5, 4.0, 32.0);
        assertPoints(estimate, 0.003, 0.5 * factor, 4 * factor, 32 * factor);
        assertThat(estimate.warnings()).singleElement().asString().contains("measured frequency");
    }

    @Test
    void isNotDisturbedByTonesThatWereNotAskedFor() {
        assertPoints(estimate(new MadeRecord(200, 10).comb(0.47, 40), 0.47, 4.7), 0.005, 0.47, 4.7);
    }

    @Test
    void findsTheExcitedFrequencies() {
        assertPoints(
                estimate(new MadeRecord(200, 20).tone(17.3, 0.5).tone(0.41, 1).tone(3, 2)), 0.003, 0.41, 3, 17.3);
    }

    @Test
    void findsAMultisineThatWasPlayedForLittleMoreThanOnePeriod() {
        MadeRecord record = new MadeRecord(200, 5.2);
        IntStream.range(0, 7).forEach(octave -> record.tone(0.25 * (1 << octave), 1));

        Estimate estimate = estimate(record);

        assertPoints(estimate, 0.01, 0.25, 0.5, 1, 2, 4, 8, 16);
        assertThat(estimate.warnings()).singleElement().asString().startsWith("too few cycles at 0.2");
    }

    @Test
    void findsOneMicrohertzInTenWeeksOfUnevenSamples() {
        MadeRecord record = new MadeRecord(1e-3, 6e6).tone(1e-6, 1);
        record.jitter = 0.9;
        record.driftV = timeS -> -1e-9 * timeS;

        assertPoints(estimate(record), 0.002, 1e-6);
    }

    @Test
    void takesTonesThatBeatForTonesAndNotForASweep() {
        assertPoints(estimate(new MadeRecord(100, 100).tone(1, 1).tone(1.03, 1).tone(1.07, 1)), 0.003, 1, 1.03, 1.07);
    }

    @Test
    void streamsARecordLongerThanItKeepsInMemory() {
        MadeRecord record = new MadeRecord(1000, 150).tone(0.0203, 1).tone(101.5, 1);
        assertPoints(estimate(record, 0.02, 100.0), 0.001, 0.0203, 101.5);
    }

    @ParameterizedTest
    @CsvSource({"7, 0, 0", "1010, 0, 0", "2, 0.9, 0", "2, 0, 0.002"})
    void twoSigmaHoldTheTruthNineteenTimesInTwenty(double frequencyHz, double noiseMemory, double transientV) {
        int covered = 0;
        int records = 200;
        for (int seed = 0; seed < records; seed++) {
            MadeRecord record = new MadeRecord(1000, 2).tone(frequencyHz, 1.5);
            record.seed = new SplittableRandom(seed).nextLong();
            record.noiseMemory = noiseMemory;
            record.driftV = timeS -> transientV * Math.exp(-timeS / 0.2);
            ImpedancePoint point = estimate(record, frequencyHz).points().get(0);
            covered += errorOhm(point, frequencyHz) < 2 * point.sigmaOhm() ? 1 : 0;
        }
        assertThat((double) covered / records).isBetween(0.89, 0.99);
    }

    @Test
    void measuresTheHarmonicsOfANonLinearCell() {
        MadeRecord record = new MadeRecord(200, 20).tone(1, 5);
        double peakV = 5 * MadeRecord.trueOhm(1).abs();
        // A square of this size puts 3 % on the second harmonic, and the cube 2 % on the third.
        record.bend = volts ->
                volts + 0.06 * volts * volts / peakV + 0.08 * Math.pow(volts, 3) / (peakV * peakV) - 0.06 * volts;
        Estimate estimate = estimate(record);
        Distortion distortion = Objects.requireNonNull(estimate.distortion());
        assertThat(distortion.evenPct()).isBetween(2.95, 3.05);
        assertThat(distortion.oddPct()).isBetween(1.95, 2.05);
        assertThat(estimate.warnings()).singleElement().asString().startsWith("distortion at 1 Hz");
    }

    @Test
    void anOddMultisinesEmptyLinesTellEvenFromOdd() {
        MadeRecord record = new MadeRecord(200, 20);
        IntStream.of(1, 3, 5, 9, 11, 15).forEach(harmonic -> record.tone(0.5 * harmonic, 2));
        assertThat(estimate(record).warnings()).isEmpty();
        record.bend = volts -> volts + 5 * volts * volts;
        Distortion distortion = Objects.requireNonNull(estimate(record).distortion());
        assertThat(distortion.evenPct()).isGreaterThan(3);
        assertThat(distortion.oddPct()).isLessThan(0.3);
    }

    @Test
    void doesNotBlameTheCellForTheSourcesHarmonics() {
        Estimate estimate =
                estimate(new MadeRecord(200, 20).tone(1, 5).tone(2, 0.25).tone(3, 0.35), 1.0);
        assertPoints(estimate, 0.001, 1);
        assertThat(estimate.warnings()).isEmpty();
    }

    @Test
    void theHannDftAgreesOnASteadyRecordAndWarnsOfDrift() {
        MadeRecord record = new MadeRecord(100, 33).tone(0.2, 1.5);
        record.jitter = 0.9;
        assertPoints(ImpedanceEstimator.byHannDft(record, List.of()), 0.002, 0.2);
        record.driftV = timeS -> 0.003 * timeS;
        assertThat(ImpedanceEstimator.byHannDft(record, List.of(0.2)).warnings())
                .singleElement()
                .asString()
                .contains("leak");
    }

    @Test
    void findsTonesAcrossAGapAndNamesIt() {
        MadeRecord record = new MadeRecord(200, 20).tone(0.37, 1).tone(2.9, 1).tone(31, 1);
        record.kept = timeS -> timeS < 7 || timeS > 11;
        Estimate estimate = estimate(record);
        assertPoints(estimate, 0.003, 0.37, 2.9, 31);
        assertThat(estimate.warnings()).singleElement().asString().startsWith("gap: no samples for 4.01 s");
    }

    @Test
    void takesASteppedSweepToneByTone() {
        double[] frequenciesHz = {0.2, 0.63, 2, 6.3, 20, 63, 200};
        SampleSource sweep = sink -> {
            double startS = 0;
            for (int tone = frequenciesHz.length - 1; tone >= 0; tone--) {
                double fromS = startS;
                double durationS = Math.ceil(4 / frequenciesHz[tone]);
                new MadeRecord(1000, durationS)
                        .tone(frequenciesHz[tone], 1 + 0.2 * tone)
                        .forEach((timeS, voltageV, currentA) -> sink.accept(fromS + timeS, voltageV, currentA));
                startS += durationS;
            }
        };
        assertPoints(estimate(sweep), 0.003, frequenciesHz);
        assertPoints(estimate(sweep, 2.0, 63.0), 0.003, 2, 63);
    }

    @Test
    void leavesOutTheRestBeforeASine() {
        SampleSource record = sink -> {
            new MadeRecord(100, 10).forEach(sink);
            new MadeRecord(100, 30)
                    .tone(0.5, 1.5)
                    .forEach((timeS, voltageV, currentA) -> sink.accept(10 + timeS, voltageV, currentA));
        };
        assertPoints(estimate(record), 0.003, 0.5);
    }

    @Test
    void findsEveryLineOfTwoPeriodsOfADenseComb() {
        MadeRecord record = new MadeRecord(500, 4).comb(0.5, 100);
        assertPoints(
                estimate(record),
                0.01,
                IntStream.rangeClosed(1, 100).mapToDouble(line -> 0.5 * line).toArray());
    }

    @Test
    void givesNoPointWhereNothingWasPlayed() {
        Estimate estimate = estimate(new MadeRecord(200, 10).tone(3, 1), 3.0, 20.0);
        assertPoints(estimate, 0.003, 3);
        assertThat(estimate.warnings()).singleElement().asString().startsWith("no excitation at 20 Hz");
    }

    @Test
    void findsNothingInNoiseOrInTooFewSamples() {
        assertThat(estimate(new MadeRecord(200, 10)).points()).isEmpty();
        assertThat(estimate(new MadeRecord(200, 10), 5.0).points()).isEmpty();
        assertThat(estimate(new MadeRecord(200, 0)).warnings())
                .singleElement()
                .asString()
                .startsWith("too few samples");
    }

    @Test
    void warnsOfFewCyclesAWeakSignalAndClipping() {
        assertThat(estimate(new MadeRecord(100, 12).tone(0.1, 1), 0.1).warnings())
                .anyMatch(text -> text.startsWith("too few cycles"));
        assertThat(estimate(new MadeRecord(100, 12).tone(5, 0.01), 5.0).warnings())
                .anyMatch(text -> text.startsWith("poor signal"));
        MadeRecord clipped = new MadeRecord(200, 10).tone(1, 5);
        clipped.ceilingV = 3.71;
        assertThat(estimate(clipped, 1.0).warnings()).anyMatch(text -> text.startsWith("clipping: the voltage"));
    }
}
