package cellfarm.orchestrator.lot;

import cellfarm.core.message.Json;
import cellfarm.orchestrator.lot.grading.Comparison;
import cellfarm.orchestrator.lot.grading.Grade;
import cellfarm.orchestrator.lot.grading.Matching;
import cellfarm.orchestrator.report.Report;
import cellfarm.orchestrator.report.Wording;
import cellfarm.schema.Database;
import cellfarm.schema.history.ResultTable;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.StoredLot;
import cellfarm.schema.report.Traceability;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A lot's report, for someone to sign. */
public final class LotReport {
    private final Lot lot;
    private final Report report;

    private LotReport(Standing standing) {
        lot = standing.lot();
        report = new Report("Screening report", "Lot " + lot.name(), standing.now());
    }

    public static Report of(
            Database database, Standing standing, List<Comparison> earlier, Optional<Matching> matching) {
        LotReport parts = new LotReport(standing);
        parts.summary();
        parts.results(earlier);
        matching.ifPresent(parts::packs);
        parts.appendix(Traceability.ofRuns(
                database, parts.lot.stored.tests().stream().map(LotTest::run).toList()));
        return parts.report;
    }

    private void summary() {
        Map<Grade, Integer> grades = lot.assessment.grades();
        StoredLot.Definition definition = lot.stored.definition();
        report.headline(Stream.of(Grade.values())
                        .map(grade -> new Report.Fact(
                                grade.name().charAt(0) + Json.nameOf(grade).substring(1),
                                grades.get(grade) + " of " + lot.cells().size()))
                        .toArray(Report.Fact[]::new))
                .facts(
                        new Report.Fact("Cell type", definition.cellType().name()),
                        new Report.Fact("Specification", definition.specificationName()),
                        new Report.Fact("Opened / UTC", Wording.time(definition.createdAt())),
                        new Report.Fact(
                                "Finished / UTC",
                                Optional.ofNullable(lot.stored.finishedAt())
                                        .map(Wording::time)
                                        .orElse("not yet")),
                        new Report.Fact("Grading method", "version " + lot.assessment.methodVersion()));
        if (lot.isOpen()) {
            report.warning("The lot is still open. Its grades and its relative limits may change.");
        }
        if (grades.getOrDefault(Grade.INCOMPLETE, 0) > 0) {
            report.warning("An incomplete cell lacks a measurement, and has not been accepted.");
        }
        lot.stored.flags().forEach(flag -> report.warning(LotNotices.describe(flag)));
        report.signatures("Tested by", "Approved by");
    }

    private void results(List<Comparison> earlier) {
        ResultTable exceptions = LotTables.exceptions(lot);
        if (!exceptions.rows().isEmpty()) {
            report.section("Cells that did not pass outright").table(exceptions);
        }
        if (!lot.assessment.statistics().isEmpty()) {
            report.section("Statistics")
                    .text(
                            "Of every cell that has the measurement, rejects too. The limits are the tightest, absolute or relative. Cpk goes by"
                                    + " the absolute ones. The robust figures come from the median and its absolute deviation, and so describe the lot"
                                    + " without its outliers.")
                    .table(LotTables.statistics(lot))
                    .charts(LotCharts.of(lot));
        }
        if (!earlier.isEmpty()) {
            report.section("Earlier lots")
                    .text(
                            "The difference of the medians, with its standard error. It is significant beyond three of those.")
                    .table(LotTables.earlier(earlier));
        }
    }

    private void packs(Matching matching) {
        report.section("Packs of " + matching.layout());
        if (matching.packs().isEmpty()) {
            report.text("Too few cells have been accepted for one pack.");
            return;
        }
        report.text(
                        "A pack's groups go in series. A spread is the largest group less the smallest, against their mean.")
                .table(LotTables.packs(matching))
                .table(LotTables.groups(matching))
                .text("Left over: " + (matching.spare().isEmpty() ? "none" : String.join(", ", matching.spare()))
                        + ".");
    }

    private void appendix(ResultTable runs) {
        report.section("Every cell")
                .text("Methods: "
                        + lot.specification.criteria().values().stream()
                                .map(criterion -> criterion.measure().label + ", " + criterion.method())
                                .collect(Collectors.joining("; "))
                        + ". The workbook gives each figure's uncertainty and its own runs.")
                .table(LotTables.cells(lot))
                .sheet(LotTables.measurements(lot))
                .sheet(LotTables.spectra(lot));
        ResultTable setAside = LotTables.setAside(lot);
        if (!setAside.rows().isEmpty()) {
            report.section("Tests that were set aside").table(setAside);
        }
        report.section("Traceability").table(LotTables.sources(runs)).sheet(runs);
        report.section("Specification").verbatim(lot.stored.definition().specification());
        report.section("Regimes");
        new TreeMap<>(lot.stored.definition().procedures().stages())
                .values()
                .forEach(procedure -> report.verbatim(procedure.source().text()));
    }
}
