package cellfarm.orchestrator.campaign;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.campaign.CampaignResults.OfCondition;
import cellfarm.core.campaign.CampaignResults.Round;
import cellfarm.core.campaign.CampaignResults.Spread;
import cellfarm.orchestrator.report.Chart;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The plots of conditions that differ only in temperature. */
final class CampaignCharts {
    private static final double ZERO_C_IN_K = 273.15;
    private static final double GAS_KJ_PER_MOL_K = 0.008314462618;
    private static final int LINE_POINTS = 20;

    private final CampaignResults results;
    private final List<OfCondition> conditions;

    CampaignCharts(CampaignResults results, List<OfCondition> conditions) {
        this.results = results;
        this.conditions = conditions;
    }

    Chart fade() {
        return overAge("Capacity: mean ± SD of the replicates", "Capacity / % of first", Round::sohPct)
                .ruleAtY("End of life", results.endOfLifePct());
    }

    Chart resistance() {
        return overAge("Resistance: mean ± SD of the replicates", "Resistance / % of first", Round::resistancePct);
    }

    Chart arrhenius(CampaignResults.Fit fit) {
        double useC = results.useTemperatureC();
        Chart chart = new Chart(
                        "Life over temperature, and the Arrhenius law", "Temperature / °C", "Life / " + fit.ageUnit())
                .logarithmicY();
        DoubleSummaryStatistics spanC = DoubleStream.concat(
                        DoubleStream.of(useC),
                        fit.accelerations().stream().mapToDouble(CampaignResults.Acceleration::temperatureC))
                .summaryStatistics();
        for (OfCondition condition : conditions) {
            chart.dots(
                    label(condition),
                    results.cells().stream()
                            .filter(cell -> cell.condition() == condition.number()
                                    && cell.life() != null
                                    && cell.temperatureC() != null)
                            .map(cell ->
                                    new Chart.Point(requireNonNull(cell.temperatureC()), requireNonNull(cell.life())))
                            .toList());
        }
        CampaignResults.Interval life = fit.lifeAtUse();
        String forecast = "Forecast, 90 %";
        return chart.line(
                        forecast,
                        IntStream.rangeClosed(0, LINE_POINTS)
                                .mapToDouble(
                                        at -> spanC.getMin() + (spanC.getMax() - spanC.getMin()) * at / LINE_POINTS)
                                .mapToObj(atC -> new Chart.Point(
                                        atC,
                                        life.value()
                                                * Math.exp(fit.activationEnergyKjPerMol()
                                                                .value()
                                                        / GAS_KJ_PER_MOL_K
                                                        * (1 / (atC + ZERO_C_IN_K) - 1 / (useC + ZERO_C_IN_K)))))
                                .toList())
                .dots(forecast, List.of(new Chart.Point(useC, life.value(), life.low(), life.high())));
    }

    /** The line ends where the first replicate leaves: the mean of those that remain would flatter the condition. */
    private Chart overAge(String title, String yLabel, Function<Round, @Nullable Spread> figure) {
        Chart chart = new Chart(title, "Age / " + conditions.get(0).ageUnit(), yLabel);
        for (OfCondition condition : conditions) {
            List<Chart.Point> all = new ArrayList<>();
            List<Chart.Point> whole = new ArrayList<>();
            for (Round round : condition.rounds()) {
                Spread spread = figure.apply(round);
                if (spread != null) {
                    double sd = requireNonNullElse(spread.sd(), 0.0);
                    Chart.Point point =
                            new Chart.Point(round.age(), spread.mean(), spread.mean() - sd, spread.mean() + sd);
                    all.add(point);
                    if (spread.cells() == condition.rounds().get(0).sohPct().cells()) {
                        whole.add(point);
                    }
                }
            }
            chart.line(label(condition), whole).dots(label(condition), all);
        }
        return chart;
    }

    private static String label(OfCondition condition) {
        return condition.name().substring(0, condition.name().indexOf(','));
    }
}
