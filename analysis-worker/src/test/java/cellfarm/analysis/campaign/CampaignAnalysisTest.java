package cellfarm.analysis.campaign;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.core.campaign.Campaign;
import cellfarm.core.campaign.CampaignReader;
import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.campaign.CampaignResults.Fit;
import cellfarm.core.campaign.CampaignResults.Interval;
import cellfarm.core.campaign.CampaignSource;
import cellfarm.core.campaign.Checkpoint;
import cellfarm.core.campaign.Condition;
import cellfarm.core.cell.CellTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class CampaignAnalysisTest {
    private static final double TRUE_KJ_PER_MOL = 60;
    private static final double LIFE_AT_25_C_DAYS = 3000;
    private static final DoubleUnaryOperator ROOT = wear -> 0.2 * Math.sqrt(wear);
    private static final DoubleUnaryOperator KNEE = wear -> 0.1 * Math.sqrt(wear) + 0.1 * Math.pow(wear, 6);
    private static final DoubleUnaryOperator ARRHENIUS =
            atC -> Math.exp(TRUE_KJ_PER_MOL / 0.008314462618 * (1 / 298.15 - 1 / (273.15 + atC)));
    private static final Campaign CAMPAIGN = campaign("[35 °C, 44 °C, 53 °C]", "");

    @Test
    void exactCurvesGiveTheLawBack() {
        CampaignResults results = CampaignAnalysis.of(CAMPAIGN, age(CAMPAIGN, ROOT, ARRHENIUS, 9999, null), Map.of());

        Fit fit = results.fits().get(0);
        assertThat(fit.activationEnergyKjPerMol().value()).isCloseTo(TRUE_KJ_PER_MOL, within(1e-6));
        assertThat(fit.lifeAtUse().value()).isCloseTo(LIFE_AT_25_C_DAYS, within(1e-3));
        assertThat(fit.accelerations().get(2).factor().value()).isCloseTo(ARRHENIUS.applyAsDouble(53), within(1e-6));
        assertThat(fit.extrapolatedCells()).isZero();
    }

    @Test
    void nineIntervalsInTenHoldTheTruth() {
        Random random = new Random(1);
        List<Fit> fits = IntStream.range(0, 400)
                .mapToObj(trial -> CampaignAnalysis.of(CAMPAIGN, age(CAMPAIGN, ROOT, ARRHENIUS, 9999, random), Map.of())
                        .fits()
                        .get(0))
                .toList();

        assertThat(fits.stream()
                        .filter(fit -> holds(fit.activationEnergyKjPerMol(), TRUE_KJ_PER_MOL))
                        .count())
                .isBetween(344L, 376L);
        assertThat(fits.stream()
                        .filter(fit -> holds(fit.lifeAtUse(), LIFE_AT_25_C_DAYS))
                        .count())
                .isBetween(344L, 376L);
    }

    @Test
    void coolCellsBorrowTheKneeThatHotOnesHaveShown() {
        Fit fit = CampaignAnalysis.of(CAMPAIGN, age(CAMPAIGN, KNEE, ARRHENIUS, 450, null), Map.of())
                .fits()
                .get(0);

        assertThat(fit.extrapolatedCells()).isEqualTo(8);
        assertThat(fit.activationEnergyKjPerMol().value()).isCloseTo(TRUE_KJ_PER_MOL, withinPercentage(1));
        assertThat(fit.lifeAtUse().value()).isCloseTo(LIFE_AT_25_C_DAYS, withinPercentage(1));
    }

    @Test
    void anEarlyForecastIsWideAndSaysSo() {
        CampaignResults results = CampaignAnalysis.of(CAMPAIGN, age(CAMPAIGN, ROOT, ARRHENIUS, 100, null), Map.of());

        Interval life = results.fits().get(0).lifeAtUse();
        assertThat(life.value()).isCloseTo(LIFE_AT_25_C_DAYS, withinPercentage(1));
        assertThat(life.high() / life.low()).isGreaterThan(2);
        assertThat(results.warnings()).anyMatch(warning -> warning.contains("no cell has reached the end of life"));
        assertThat(CampaignAnalysis.of(CAMPAIGN, age(CAMPAIGN, ROOT, ARRHENIUS, 0, null), Map.of())
                        .fits())
                .isEmpty();
    }

    @Test
    void aSecondMechanismAtTheHotEndIsNoticed() {
        DoubleUnaryOperator rate = atC -> ARRHENIUS.applyAsDouble(atC) * (atC > 50 ? 2 : 1);

        assertThat(CampaignAnalysis.of(CAMPAIGN, age(CAMPAIGN, ROOT, rate, 9999, new Random(2)), Map.of())
                        .warnings())
                .anyMatch(warning -> warning.contains("one Arrhenius law does not fit"));
    }

    @Test
    void oneTemperatureGivesAForecastOnlyByAStatedAssumption() {
        Campaign plain = campaign("45 °C", "");
        Campaign assuming = campaign("45 °C", "use: {doubling: 10 K}");

        assertThat(CampaignAnalysis.of(plain, age(plain, ROOT, ARRHENIUS, 9999, null), Map.of())
                        .fits())
                .isEmpty();
        Fit fit = CampaignAnalysis.of(assuming, age(assuming, ROOT, ARRHENIUS, 9999, null), Map.of())
                .fits()
                .get(0);
        assertThat(fit.assumed()).isTrue();
        assertThat(fit.accelerations().get(0).factor().value()).isCloseTo(4, within(1e-9));
    }

    @Test
    void aWithdrawnCellIsNamedAndNotExtrapolated() {
        CampaignResults results =
                CampaignAnalysis.of(CAMPAIGN, age(CAMPAIGN, ROOT, ARRHENIUS, 450, null), Map.of("1", "swollen"));

        assertThat(results.fits().get(0).cells()).isEqualTo(11);
        assertThat(results.warnings())
                .anyMatch(warning -> warning.startsWith("Cell 1 was withdrawn") && warning.contains("swollen"));
    }

    @Test
    void theSpreadIsTheReplicatesSampleDeviationAndAMixUpIsDoubted() {
        Campaign campaign = campaign("45 °C", "");
        List<Checkpoint> tests = List.of(
                test("1", 1, 0, 45, 100),
                test("1", 1, 1, 45, 90),
                test("1", 1, 2, 45, 95),
                test("2", 1, 0, 45, 100),
                test("2", 1, 1, 45, 94));

        CampaignResults results = CampaignAnalysis.of(campaign, tests, Map.of());

        CampaignResults.Round round = results.conditions().get(0).lastWholeRound();
        assertThat(round.sohPct()).isEqualTo(new CampaignResults.Spread(92, Math.sqrt(8), 90, 94, 2));
        assertThat(requireNonNull(round.resistancePct()).mean()).isEqualTo(108);
        assertThat(results.warnings()).anyMatch(warning -> warning.startsWith("Cell 1 gained 5.0 %"));
    }

    private static boolean holds(Interval interval, double truth) {
        return interval.low() <= truth && truth <= interval.high();
    }

    /** With a random source, rates scatter by 8 % and each capacity by 0.15 %. */
    private static List<Checkpoint> age(
            Campaign campaign,
            DoubleUnaryOperator loss,
            DoubleUnaryOperator rate,
            double mostDays,
            @Nullable Random random) {
        List<Checkpoint> tests = new ArrayList<>();
        for (Condition condition : campaign.conditions()) {
            double atC = requireNonNull(condition.temperatureC());
            for (String cell : campaign.cellsOf(condition)) {
                double wearADay = rate.applyAsDouble(atC)
                        / LIFE_AT_25_C_DAYS
                        * Math.exp(random == null ? 0 : 0.08 * random.nextGaussian());
                double sohPct = 100;
                for (int round = 0; sohPct > 80 && 28 * round <= mostDays; round++) {
                    double noisePct = random == null || round == 0 ? 0 : 0.15 * random.nextGaussian();
                    sohPct = 100 - 100 * loss.applyAsDouble(wearADay * 28 * round) + noisePct;
                    tests.add(test(cell, condition.number(), round, atC, sohPct));
                }
            }
        }
        return tests;
    }

    private static Checkpoint test(String cell, int condition, int round, double atC, double sohPct) {
        return new Checkpoint(
                cell,
                condition,
                round,
                0,
                28.0 * round,
                0,
                atC,
                sohPct / 5,
                0.03,
                sohPct,
                "resistance_10s_ohm",
                0.004,
                1e-5,
                200 - sohPct,
                25.0,
                round,
                4,
                8,
                "ch01");
    }

    private static Campaign campaign(String temperatures, String more) {
        return CampaignReader.read(
                CampaignSource.of("trial.yaml", """
                name: trial
                cell_type: nmc-20ah
                cells: 1..12
                matrix: {storage_soc: 50 %, temperature: TEMPERATURES}
                reference_test: {every: 28 days}
                retire: {soh: 80 %}
                """.replace("TEMPERATURES", temperatures) + more), CellTypes::builtIn);
    }
}
