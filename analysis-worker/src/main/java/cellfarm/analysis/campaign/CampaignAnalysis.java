package cellfarm.analysis.campaign;

import static java.util.Objects.requireNonNull;

import cellfarm.core.campaign.Campaign;
import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.campaign.CampaignResults.Life;
import cellfarm.core.campaign.CampaignResults.Spread;
import cellfarm.core.campaign.Checkpoint;
import cellfarm.core.campaign.Condition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/** Turns a campaign's reference tests into its results. */
public final class CampaignAnalysis {
    private static final String METHOD = "each cell's age at the end of life, regressed on 1/T";
    private static final int METHOD_VERSION = 1;

    private final Campaign campaign;
    private final Map<String, List<Checkpoint>> testsByCell;
    private final Map<String, String> withdrawn;
    private final List<Life> lives = new ArrayList<>();
    private final List<CampaignResults.Fit> fits = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    private CampaignAnalysis(Campaign campaign, List<Checkpoint> tests, Map<String, String> withdrawn) {
        this.campaign = campaign;
        this.testsByCell = tests.stream()
                .collect(Collectors.groupingBy(Checkpoint::cell, LinkedHashMap::new, Collectors.toList()));
        this.withdrawn = withdrawn;
    }

    /** The tests of each cell are in the order of their rounds. The map gives why a cell was withdrawn. */
    public static CampaignResults of(Campaign campaign, List<Checkpoint> tests, Map<String, String> withdrawn) {
        CampaignAnalysis analysis = new CampaignAnalysis(campaign, tests, withdrawn);
        campaign.conditions().stream()
                .collect(Collectors.groupingBy(Condition::family, LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(analysis::addFamily);
        analysis.testsByCell.values().forEach(ofCell -> analysis.warnings.addAll(Doubts.ofCell(campaign, ofCell)));
        return new CampaignResults(
                campaign.use().temperatureC(),
                campaign.use().endOfLifePct(),
                campaign.conditions().stream().map(analysis::summary).toList(),
                analysis.lives,
                analysis.fits,
                tests,
                analysis.warnings,
                METHOD,
                METHOD_VERSION);
    }

    private void addFamily(List<Condition> conditions) {
        Condition any = conditions.get(0);
        Map<String, FadeCurve> curves = new LinkedHashMap<>();
        conditions.stream()
                .flatMap(condition -> campaign.cellsOf(condition).stream())
                .forEach(cell -> {
                    List<Checkpoint> tests = testsOf(cell);
                    if (!tests.isEmpty()) {
                        curves.put(
                                cell,
                                new FadeCurve(
                                        tests.stream()
                                                .mapToDouble(test -> test.age(any))
                                                .toArray(),
                                        tests.stream()
                                                .mapToDouble(test -> 1 - test.sohPct() / 100)
                                                .toArray()));
                    }
                });
        Lives family = new Lives(
                curves.entrySet().stream()
                        .filter(curve -> !withdrawn.containsKey(curve.getKey()))
                        .map(Map.Entry::getValue)
                        .toList(),
                1 - campaign.use().endOfLifePct() / 100);
        List<Arrhenius.Point> points = new ArrayList<>();
        List<String> silent = new ArrayList<>();
        for (Condition condition : conditions) {
            for (String cell : campaign.cellsOf(condition)) {
                String why = withdrawn.get(cell);
                Lives.Life life = Optional.ofNullable(curves.get(cell))
                        .flatMap(family::of)
                        .filter(found -> why == null || found.reached())
                        .orElse(null);
                Double temperatureC = temperatureC(cell, condition);
                if (life == null) {
                    lives.add(new Life(
                            cell,
                            condition.number(),
                            temperatureC,
                            null,
                            false,
                            why == null ? "too little fade so far" : "withdrawn: " + why));
                    noteMissing(cell, why, silent);
                    continue;
                }
                lives.add(new Life(
                        cell,
                        condition.number(),
                        temperatureC,
                        life.value(),
                        life.reached(),
                        life.reached() ? "" : "extrapolated"));
                if (temperatureC != null) {
                    points.add(new Arrhenius.Point(condition.number(), temperatureC, life));
                }
            }
        }
        new Arrhenius(points, campaign.use()).fit(any.family(), unitOf(any)).ifPresent(fit -> {
            fits.add(fit);
            warnings.addAll(Doubts.ofFit(fit, campaign.use()));
            if (!silent.isEmpty()) {
                warnings.add("'" + any.family()
                        + "': the fit leaves out cells that have faded too little to tell, which may be"
                        + " the longest lived: " + String.join(", ", silent) + ".");
            }
        });
    }

    private void noteMissing(String cell, @Nullable String whyWithdrawn, List<String> silent) {
        if (whyWithdrawn == null) {
            silent.add(cell);
        } else {
            warnings.add("Cell " + cell + " was withdrawn and has no life: " + whyWithdrawn
                    + ". If ageing was the cause, the forecast is too hopeful.");
        }
    }

    /** As measured, which for a cycling cell includes its own heat; failing that, as set. */
    private @Nullable Double temperatureC(String cell, Condition condition) {
        List<Checkpoint> tests = testsOf(cell);
        Double measuredC = tests.isEmpty() ? null : tests.get(tests.size() - 1).stressTemperatureC();
        return measuredC == null ? condition.temperatureC() : measuredC;
    }

    private CampaignResults.OfCondition summary(Condition condition) {
        List<CampaignResults.Round> rounds = campaign.cellsOf(condition).stream()
                .flatMap(cell -> testsOf(cell).stream())
                .collect(Collectors.groupingBy(Checkpoint::round, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(tests -> new CampaignResults.Round(
                        tests.get(0).round(),
                        tests.stream()
                                .mapToDouble(test -> test.age(condition))
                                .average()
                                .orElseThrow(),
                        requireNonNull(spread(tests.stream().map(Checkpoint::sohPct))),
                        spread(tests.stream().map(Checkpoint::resistancePct))))
                .toList();
        return new CampaignResults.OfCondition(
                condition.number(),
                condition.name(),
                condition.family(),
                unitOf(condition),
                rounds,
                spread(lives.stream()
                        .filter(life -> life.condition() == condition.number())
                        .map(Life::life)));
    }

    private List<Checkpoint> testsOf(String cell) {
        return testsByCell.getOrDefault(cell, List.of());
    }

    private static String unitOf(Condition condition) {
        return condition.cycles() ? "cycles" : "days";
    }

    private static @Nullable Spread spread(Stream<@Nullable Double> values) {
        SummaryStatistics all = new SummaryStatistics();
        values.filter(Objects::nonNull).forEach(all::addValue);
        return all.getN() == 0
                ? null
                : new Spread(
                        all.getMean(),
                        all.getN() < 2 ? null : all.getStandardDeviation(),
                        all.getMin(),
                        all.getMax(),
                        (int) all.getN());
    }
}
