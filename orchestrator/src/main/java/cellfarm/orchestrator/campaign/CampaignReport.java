package cellfarm.orchestrator.campaign;

import cellfarm.core.campaign.CampaignResults;
import cellfarm.core.campaign.Checkpoint;
import cellfarm.core.message.Json;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Numbers;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.report.Chart;
import cellfarm.orchestrator.report.Report;
import cellfarm.orchestrator.report.Report.Fact;
import cellfarm.orchestrator.report.Wording;
import cellfarm.schema.campaign.CampaignRows;
import cellfarm.schema.history.Summaries;
import cellfarm.schema.report.Traceability;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A campaign's report, for someone to sign. */
public final class CampaignReport {
    private static final String METHOD =
            "A cell's life is its age under stress when its reference capacity first falls to the end"
                    + " of life, interpolated between two tests. A cell that is not there yet borrows the rest of its curve from those"
                    + " that are, or else follows a power law. The logarithms of the lives are regressed on 1/T, with each cell's measured"
                    + " mean temperature. Intervals are of 90 %. They rest on the scatter between cells and the doubt in any"
                    + " extrapolation, and leave out the error of the thermometers and any change of mechanism below the temperatures tested.";

    private CampaignReport() {}

    public static Report of(Farm farm, long id) {
        return farm.database().jdbi().withHandle(sql -> {
            CampaignRows rows = new CampaignRows(sql);
            CampaignStatus status = CampaignStatus.of(
                    sql, rows.find(id).orElseThrow(), farm.clock().now());
            CampaignResults results = new Campaigns(farm).results(id);
            CampaignTables tables = new CampaignTables(results);
            CampaignRows.Origin origin = rows.origin(id);
            Report report = new Report(
                    "Ageing report", status.campaign().name(), farm.clock().now());
            introduce(report, status.campaign(), results);
            results.conditions().stream()
                    .collect(Collectors.groupingBy(
                            CampaignResults.OfCondition::family, LinkedHashMap::new, Collectors.toList()))
                    .forEach(
                            (family, conditions) -> describe(report.section("Stress: " + family), results, conditions));
            report.section("Conditions")
                    .text(
                            "Each at its last reference test that all its replicates had. SD is their standard deviation.")
                    .table(tables.conditions())
                    .sheet(tables.rounds())
                    .sheet(tables.fits());
            if (!results.fits().isEmpty()) {
                report.section("Acceleration factors")
                        .text("How many times as fast as at " + useOf(results) + ", with the 90 % interval.")
                        .table(tables.accelerations());
            }
            report.section("Cells")
                    .table(tables.cells(status))
                    .section("Method")
                    .text(METHOD);
            origin.plan().warnings().forEach(warning -> report.text("The plan warned: " + warning.message()));
            report.signatures("Tested by", "Checked by", "Approved by")
                    .section("Reference tests")
                    .text(
                            "Every figure above follows from these. The steps are those of the capacity and of the resistance"
                                    + results.referenceTests().stream()
                                            .map(Checkpoint::resistance)
                                            .filter(Objects::nonNull)
                                            .distinct()
                                            .map(name -> ", " + name)
                                            .collect(Collectors.joining())
                                    + ". Sigma is one standard deviation.")
                    .table(tables.tests())
                    .section("Runs, with their regimes, channels and calibrations")
                    .table(Traceability.ofRuns(farm.database(), rows.runIds(id)))
                    .sheet(new Summaries(farm.database()).table("stress", CampaignRows.STRESS_OF, id))
                    .section("The campaign's file")
                    .verbatim(origin.file().text());
            new TreeMap<>(origin.file().files())
                    .forEach((name, text) -> report.text(name).verbatim(opening(text)));
            return report;
        });
    }

    private static void introduce(Report report, CampaignStatus.Summary summary, CampaignResults results) {
        if (!summary.description().isEmpty()) {
            report.text(summary.description());
        }
        report.facts(
                new Fact("Campaign", summary.id() + ", " + Json.nameOf(summary.state())),
                new Fact("Cells", summary.cellCount() + " of " + summary.cellType()),
                new Fact("Started / UTC", Wording.time(summary.startedAt())),
                new Fact("Ended / UTC", summary.endedAt() == null ? "not yet" : Wording.time(summary.endedAt())),
                new Fact("End of life", Numbers.format(results.endOfLifePct()) + " % of a cell's first capacity"),
                new Fact("Method's version", Integer.toString(results.methodVersion())));
        if (summary.state() != CampaignRows.State.FINISHED) {
            report.warning(
                    summary.state().hasEnded()
                            ? "The campaign was cancelled before all its cells had retired."
                            : "The campaign has not finished, so these results will change.");
        }
        results.warnings().forEach(report::warning);
    }

    private static void describe(Report report, CampaignResults results, List<CampaignResults.OfCondition> conditions) {
        if (conditions.stream().allMatch(condition -> condition.rounds().isEmpty())) {
            report.text("No reference test has ended yet.");
            return;
        }
        CampaignCharts charts = new CampaignCharts(results, conditions);
        List<Chart> shown = new ArrayList<>(List.of(charts.fade(), charts.resistance()));
        results.fits().stream()
                .filter(fit -> fit.family().equals(conditions.get(0).family()))
                .findFirst()
                .ifPresentOrElse(
                        fit -> {
                            report.headline(
                                    new Fact(
                                            "Life at " + useOf(results) + " / " + fit.ageUnit(),
                                            fit.lifeAtUse().text()),
                                    new Fact(
                                            "Nine cells in ten / " + fit.ageUnit(),
                                            fit.oneCellAtUse().range()),
                                    new Fact(
                                            "Activation energy / kJ/mol",
                                            fit.assumed()
                                                    ? Wording.number(
                                                                    fit.activationEnergyKjPerMol()
                                                                            .value(),
                                                                    3) + ", assumed"
                                                    : fit.activationEnergyKjPerMol()
                                                            .text()));
                            shown.add(charts.arrhenius(fit));
                        },
                        () -> report.text(
                                "There is no Arrhenius fit: it takes the lives of three cells, at two temperatures or more."));
        report.charts(shown);
    }

    private static String useOf(CampaignResults results) {
        return Dimension.TEMPERATURE.format(results.useTemperatureC());
    }

    /** A profile may have a million lines. Its runs keep all of it. */
    private static String opening(String text) {
        return text.lines().limit(100).collect(Collectors.joining("\n"))
                + (text.lines().count() > 100 ? "\n…" : "");
    }
}
