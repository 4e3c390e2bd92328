package cellfarm.orchestrator.campaign;

import static java.util.Objects.requireNonNull;

import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.campaign.CampaignResults.OfCondition;
import cellfarm.core.campaign.CampaignResults.Spread;
import cellfarm.schema.history.ResultTable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A report's tables. */
final class CampaignTables {
    private final CampaignResults results;

    CampaignTables(CampaignResults results) {
        this.results = results;
    }

    /** Each at its last round that all its replicates had. */
    ResultTable conditions() {
        return table(
                "conditions",
                "condition name age unit soh_pct soh_sd_pct resistance_pct resistance_sd_pct life life_sd",
                results.conditions().stream()
                        .filter(condition -> !condition.rounds().isEmpty())
                        .map(condition -> {
                            CampaignResults.Round last = condition.lastWholeRound();
                            return row(
                                    condition.number(),
                                    condition.name(),
                                    last.age(),
                                    condition.ageUnit(),
                                    last.sohPct().mean(),
                                    last.sohPct().sd(),
                                    mean(last.resistancePct()),
                                    sd(last.resistancePct()),
                                    mean(condition.life()),
                                    sd(condition.life()));
                        }));
    }

    ResultTable rounds() {
        return table(
                "fade",
                "condition name round age unit cells soh_pct soh_sd_pct soh_min_pct soh_max_pct resistance_pct resistance_sd_pct",
                results.conditions().stream()
                        .flatMap(condition -> condition.rounds().stream()
                                .map(round -> row(
                                        condition.number(),
                                        condition.name(),
                                        round.round(),
                                        round.age(),
                                        condition.ageUnit(),
                                        round.sohPct().cells(),
                                        round.sohPct().mean(),
                                        round.sohPct().sd(),
                                        round.sohPct().min(),
                                        round.sohPct().max(),
                                        mean(round.resistancePct()),
                                        sd(round.resistancePct())))));
    }

    ResultTable fits() {
        return table(
                "fits",
                "family cells extrapolated_cells assumed activation_energy_kj_per_mol low_kj_per_mol high_kj_per_mol"
                        + " use_temperature_c life life_low life_high one_cell_low one_cell_high unit lack_of_fit_p",
                results.fits().stream()
                        .map(fit -> row(
                                fit.family(),
                                fit.cells(),
                                fit.extrapolatedCells(),
                                fit.assumed(),
                                fit.activationEnergyKjPerMol().value(),
                                fit.activationEnergyKjPerMol().low(),
                                fit.activationEnergyKjPerMol().high(),
                                results.useTemperatureC(),
                                fit.lifeAtUse().value(),
                                fit.lifeAtUse().low(),
                                fit.lifeAtUse().high(),
                                fit.oneCellAtUse().low(),
                                fit.oneCellAtUse().high(),
                                fit.ageUnit(),
                                fit.lackOfFitP())));
    }

    ResultTable accelerations() {
        return table(
                "acceleration",
                "condition name mean_temperature_c acceleration_factor low high",
                results.fits().stream()
                        .flatMap(fit -> fit.accelerations().stream())
                        .map(at -> row(
                                at.condition(),
                                condition(at.condition()).name(),
                                at.temperatureC(),
                                at.factor().value(),
                                at.factor().low(),
                                at.factor().high())));
    }

    ResultTable cells(CampaignStatus status) {
        Map<String, CampaignResults.Life> lives =
                results.cells().stream().collect(Collectors.toMap(CampaignResults.Life::cell, life -> life));
        return table(
                "cells",
                "cell condition channel chamber mean_temperature_c life reached state why",
                status.cells().stream()
                        .sorted(Comparator.comparingInt(CampaignStatus.OfCell::condition))
                        .map(cell -> {
                            CampaignResults.Life life = requireNonNull(lives.get(cell.cell()));
                            return row(
                                    cell.cell(),
                                    cell.condition(),
                                    cell.channel(),
                                    cell.chamber(),
                                    life.temperatureC(),
                                    life.life(),
                                    life.reached(),
                                    cell.state(),
                                    cell.reason());
                        }));
    }

    ResultTable tests() {
        return table(
                "reference tests",
                "cell round cycles days capacity_ah sigma_ah soh_pct resistance_mohm sigma_mohm resistance_pct temperature_c run steps channel",
                results.referenceTests().stream()
                        .map(test -> row(
                                test.cell(),
                                test.round(),
                                test.cycles(),
                                test.days(),
                                test.capacityAh(),
                                test.capacitySigmaAh(),
                                test.sohPct(),
                                milli(test.resistanceOhm()),
                                milli(test.resistanceSigmaOhm()),
                                test.resistancePct(),
                                test.temperatureC(),
                                test.runId(),
                                test.capacityStep()
                                        + (test.resistanceStep() == null ? "" : ", " + test.resistanceStep()),
                                test.channel())));
    }

    private OfCondition condition(int number) {
        return results.conditions().get(number - 1);
    }

    private static ResultTable table(String name, String columns, Stream<List<@Nullable Object>> rows) {
        return new ResultTable(name, List.of(columns.split(" ")), rows.toList());
    }

    private static List<@Nullable Object> row(@Nullable Object... values) {
        return Arrays.asList(values);
    }

    private static @Nullable Double mean(@Nullable Spread spread) {
        return spread == null ? null : Double.valueOf(spread.mean());
    }

    private static @Nullable Double sd(@Nullable Spread spread) {
        return spread == null ? null : spread.sd();
    }

    private static @Nullable Double milli(@Nullable Double value) {
        return value == null ? null : Double.valueOf(1000 * value);
    }
}
