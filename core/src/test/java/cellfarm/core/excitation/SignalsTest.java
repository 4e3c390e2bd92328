package cellfarm.core.excitation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SignalsTest {
    @Property(seed = "1")
    void everyRegisterIsMaximal(@ForAll @IntRange(min = 3, max = 16) int bits) {
        List<Integer> runs = MaximalSequence.runs(bits);
        assertThat(runs).hasSize(1 << (bits - 1));
        assertThat(runs.stream().mapToInt(Integer::intValue).sum()).isEqualTo((1 << bits) - 1);
    }

    @Property(seed = "2")
    void everyBurstFitsTheListAndABipolarOneMovesNoCharge(
            @ForAll PrbsMode mode, @ForAll @IntRange(min = 3, max = 9) int wantedBits) {
        int bits = Math.min(wantedBits, Burst.mostBits(mode));
        Burst burst = new Burst(mode, bits, 1000, Burst.mostPeriods(mode, bits), 1);
        Staircase staircase = burst.staircase(2);
        assertThat(staircase.levels().stream().filter(level -> level.currentA() != 0))
                .hasSizeLessThanOrEqualTo(200);
        assertThat(staircase.peakA()).isEqualTo(2);
        assertThat((staircase.durationMillis() - staircase.settlingMillis()) / 1e3)
                .isEqualTo(burst.periods() * burst.periodS());
        assertThat(staircase.settlingMillis() / 1e3).isGreaterThan(burst.periodS() / 4);
        if (mode == PrbsMode.BIPOLAR) {
            assertThat(netAs(staircase)).isCloseTo(0, within(bits < 8 ? 1e-9 : 2));
        }
    }

    @Property(seed = "3", tries = 200)
    void steppedClocksCoverTheBandWithNoLineTwice(
            @ForAll @IntRange(min = 3, max = 8) int bits,
            @ForAll @IntRange(min = -600, max = 100) int low,
            @ForAll @IntRange(max = 700) int span) {
        double fromHz = Math.pow(10, low / 100.0);
        double toHz = Math.min(130, fromHz * Math.pow(10, span / 100.0));
        List<Double> linesHz = Burst.stepped(PrbsMode.BIPOLAR, bits, Burst.clocksHz(bits, fromHz, toHz), 1).stream()
                .flatMap(burst -> burst.linesHz().stream())
                .toList();
        assertThat(linesHz).isSorted().doesNotHaveDuplicates();
        assertThat(linesHz.get(0)).isLessThanOrEqualTo(1.01 * fromHz);
        assertThat(linesHz.get(linesHz.size() - 1)).isGreaterThan(0.98 * toHz);
    }

    @Property(seed = "4", tries = 300)
    void everyMultisineFitsTheListAndKeepsItsImagesOffItsTones(
            @ForAll @IntRange(max = 2) int design,
            @ForAll @IntRange(min = 1, max = 5) int periods,
            @ForAll @IntRange(min = -600, max = 231) int low,
            @ForAll @IntRange(max = 600) int span) {
        double fromHz = Math.min(design == 1 ? 15 : 200, Math.pow(10, low / 100.0));
        double toHz = Math.min(200, fromHz * Math.pow(10, span / 100.0) * (design == 1 ? 13 : 1));
        List<Band> bands = switch (design) {
            case 0 -> Multisines.octaves(fromHz, toHz, periods);
            case 1 -> Multisines.odd(fromHz, toHz, periods);
            default -> Multisines.exact(List.of(fromHz, Math.sqrt(fromHz * toHz), toHz), periods);
        };
        assertThat(bands.stream().flatMap(band -> band.tonesHz().stream())).doesNotHaveDuplicates();
        assertThat(bands.get(0).tonesHz().get(0)).isCloseTo(fromHz, withinPercentage(fromHz < 0.1 ? 0.3 : 7));
        for (Band band : bands) {
            Staircase staircase = band.withPeak(1, Phases.NEWMAN);
            assertThat(staircase.levels()).hasSizeLessThanOrEqualTo(200);
            assertThat(band.periods()).isGreaterThanOrEqualTo(periods);
            assertThat(band.topHz() * band.levelMillis()).isLessThanOrEqualTo(400.001);
            assertThat(netAs(staircase)).isCloseTo(0, within(1e-9 * staircase.durationMillis()));
        }
    }

    @Test
    void tonesHaveTheirAmplitudesAndEmptyLinesNone() {
        Band band = Multisines.odd(0.1, 1.3, 2).get(0);
        Staircase staircase = band.staircase(frequencyHz -> 1 + frequencyHz, Phases.OPTIMISED);
        assertThat(band.tonesHz())
                .containsExactly(0.1, 0.3, 0.7, 1.3)
                .allSatisfy(hertz -> assertThat(amplitudeA(staircase, hertz)).isCloseTo(1 + hertz, within(1e-9)));
        assertThat(band.emptyHz())
                .contains(0.2, 0.5, 0.9)
                .allSatisfy(hertz -> assertThat(amplitudeA(staircase, hertz)).isCloseTo(0, within(1e-9)));
    }

    @Test
    void theSearchLowersTheCrestFactor() {
        Band band = Multisines.octaves(0.02, 0.32, 2).get(0);
        Map<Phases, Double> crests = new EnumMap<>(Phases.class);
        for (Phases phases : Phases.values()) {
            Staircase staircase = band.withPeak(1, phases);
            crests.put(
                    phases,
                    1
                            / Math.sqrt(staircase.levels().stream()
                                    .mapToDouble(level -> Math.pow(level.currentA(), 2))
                                    .average()
                                    .orElseThrow()));
        }
        System.out.println("Crest factors: " + crests);
        assertThat(crests.remove(Phases.OPTIMISED)).isLessThan(0.95 * Collections.min(crests.values()));
    }

    private static double netAs(Staircase staircase) {
        return staircase.levels().stream()
                .mapToDouble(level -> level.currentA() * level.durationMillis() / 1e3)
                .sum();
    }

    /** By the Fourier integral of the held levels. */
    private static double amplitudeA(Staircase staircase, double frequencyHz) {
        double omega = 2 * Math.PI * frequencyHz;
        double cosine = 0;
        double sine = 0;
        double timeS = 0;
        for (Staircase.Level level : staircase.levels()) {
            double endS = timeS + level.durationMillis() / 1e3;
            cosine += level.currentA() * (Math.sin(omega * endS) - Math.sin(omega * timeS));
            sine += level.currentA() * (Math.cos(omega * endS) - Math.cos(omega * timeS));
            timeS = endS;
        }
        return 2 * Math.hypot(cosine, sine) / (omega * timeS);
    }
}
