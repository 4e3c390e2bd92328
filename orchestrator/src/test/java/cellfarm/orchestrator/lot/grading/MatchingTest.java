package cellfarm.orchestrator.lot.grading;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.orchestrator.lot.specification.PackLayout;
import cellfarm.schema.lot.Measure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MatchingTest {
    /** Every tenth is marginal, and the one after it rejected. */
    private static List<GradedCell> cells(int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return IntStream.range(0, count)
                .mapToObj(at -> new GradedCell(
                        at + 1,
                        "s" + at,
                        "s" + at,
                        at % 10 == 0 ? Grade.MARGINAL : at % 10 == 1 ? Grade.REJECT : Grade.PASS,
                        List.of(),
                        Map.of(
                                Measure.CAPACITY_AH, new Figure(random.nextGaussian(20, 0.3), 0, List.of()),
                                Measure.DC_RESISTANCE_OHM,
                                        new Figure(random.nextGaussian(4e-3, 0.15e-3), 0, List.of())),
                        Need.NOTHING,
                        null))
                .toList();
    }

    @Property(tries = 50, seed = "5")
    void everyAcceptedCellIsUsedOnceOrLeftOver(
            @ForAll @IntRange(max = 60) int count,
            @ForAll @IntRange(min = 1, max = 6) int series,
            @ForAll @IntRange(min = 1, max = 4) int parallel,
            @ForAll boolean marginal) {
        List<GradedCell> cells = cells(count, count);
        Matching matching = Matching.of(cells, new PackLayout(series, parallel), Integer.MAX_VALUE, marginal);

        List<String> used = new ArrayList<>(matching.spare());
        for (Matching.Pack pack : matching.packs()) {
            assertThat(pack.groups())
                    .hasSize(series)
                    .allSatisfy(group -> assertThat(group.serials()).hasSize(parallel));
            pack.groups().forEach(group -> used.addAll(group.serials()));
        }
        assertThat(matching.spare()).hasSizeLessThan(series * parallel);
        assertThat(used)
                .containsExactlyInAnyOrderElementsOf(cells.stream()
                        .filter(cell -> cell.grade() == Grade.PASS || (marginal && cell.grade() == Grade.MARGINAL))
                        .map(GradedCell::serial)
                        .toList());
    }

    /** Taken as they come, twelve groups of four of these cells would differ by about 2.4 % and 6 %. */
    @Test
    void groupsAreFarMoreAlikeThanChanceMakesThem() {
        for (int seed = 1; seed <= 5; seed++) {
            assertThat(Matching.of(cells(200, seed), new PackLayout(12, 4), 9, false)
                            .packs())
                    .hasSize(3)
                    .allSatisfy(pack -> {
                        assertThat(pack.capacitySpreadPct()).isLessThan(0.15);
                        assertThat(pack.resistanceSpreadPct()).isLessThan(0.8);
                    });
        }
    }

    @Test
    void aSingleStringTakesTheMostAlikeCells() {
        assertThat(Matching.of(cells(200, 1), PackLayout.parse("8S"), 1, false)
                        .packs()
                        .get(0)
                        .capacitySpreadPct())
                .isLessThan(0.15);
    }
}
