package cellfarm.orchestrator.lot;

import static java.util.Objects.requireNonNull;

import cellfarm.core.message.Json;
import cellfarm.orchestrator.lot.grading.Comparison;
import cellfarm.orchestrator.lot.grading.Grade;
import cellfarm.orchestrator.lot.grading.Matching;
import cellfarm.orchestrator.lot.grading.Statistic;
import cellfarm.orchestrator.report.Wording;
import cellfarm.schema.history.ResultTable;
import cellfarm.schema.lot.LotTest;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of a lot's report. */
final class LotTables {
    private LotTables() {}

    /** In words, since each row has its own unit. The sheet of measurements has every digit. */
    static ResultTable statistics(Lot lot) {
        return table(
                "statistics",
                List.of(
                        "measure",
                        "cells",
                        "mean",
                        "Standard deviation",
                        "median",
                        "Robust sigma",
                        "limits",
                        "Cpk",
                        "Robust Cpk"),
                lot.assessment.statistics().stream()
                        .map(one -> row(
                                one.measure().heading(),
                                one.count(),
                                shown(one.measure(), one.mean()),
                                shown(one.measure(), one.standardDeviation()),
                                shown(one.measure(), one.median()),
                                shown(one.measure(), one.robustSigma()),
                                limits(one),
                                cpk(one),
                                one.robustCpk())));
    }

    static ResultTable earlier(List<Comparison> comparisons) {
        return table(
                "earlier lots",
                List.of(
                        "lot",
                        "measure",
                        "cells",
                        "median",
                        "Robust sigma",
                        "Cpk",
                        "This lot differs by",
                        "significant"),
                comparisons.stream()
                        .map(one -> row(
                                one.lot(),
                                one.measure().heading(),
                                one.count(),
                                shown(one.measure(), one.median()),
                                shown(one.measure(), one.robustSigma()),
                                one.cpk(),
                                Wording.withSigma(
                                        one.shift() * one.measure().scale, one.shiftSigma() * one.measure().scale),
                                one.shifted())));
    }

    static ResultTable exceptions(Lot lot) {
        return table(
                "exceptions",
                List.of("serial", "grade", "reasons"),
                lot.cells().stream()
                        .filter(cell -> cell.grade() != Grade.PASS)
                        .map(cell -> row(cell.serial(), Json.nameOf(cell.grade()), String.join("; ", cell.reasons()))));
    }

    static ResultTable cells(Lot lot) {
        Set<Measure> measures = lot.specification.criteria().keySet();
        List<String> columns = Stream.of(
                        Stream.of("serial", "grade"), measures.stream().map(Measure::heading), Stream.of("runs"))
                .flatMap(part -> part)
                .toList();
        return table("cells", columns, lot.cells().stream().map(cell -> {
            List<@Nullable Object> row = new ArrayList<>(List.of(cell.serial(), Json.nameOf(cell.grade())));
            measures.forEach(
                    measure -> row.add(shown(measure, cell.value(measure).orElse(null))));
            row.add(joined(cell.measurements().values().stream()
                    .flatMap(figure -> figure.runs().stream())
                    .distinct()
                    .sorted()));
            return row;
        }));
    }

    static ResultTable measurements(Lot lot) {
        return table(
                "measurements",
                List.of("serial", "cell", "measure", "value", "sigma", "method", "runs"),
                lot.cells().stream()
                        .flatMap(cell -> new TreeMap<>(cell.measurements())
                                .entrySet().stream()
                                        .map(entry -> row(
                                                cell.serial(),
                                                cell.cell(),
                                                Json.nameOf(entry.getKey()),
                                                entry.getValue().value(),
                                                entry.getValue().sigma(),
                                                lot.specification
                                                        .criterion(entry.getKey())
                                                        .method(),
                                                joined(entry.getValue().runs().stream())))));
    }

    static ResultTable spectra(Lot lot) {
        return table(
                "spectra",
                List.of("spectrum", "serial", "frequency_hz", "real_ohm", "imag_ohm", "sigma_ohm"),
                lot.stored.tests().stream()
                        .filter(test -> test.measured(Stage.SCREEN) && test.setAsideFor() == null)
                        .flatMap(test -> test.found().points().stream()
                                .map(point -> row(
                                        test.run(),
                                        serial(lot, test),
                                        point.frequencyHz(),
                                        point.realOhm(),
                                        point.imagOhm(),
                                        point.sigmaOhm()))));
    }

    static ResultTable setAside(Lot lot) {
        Map<String, List<LotTest>> byReason = lot.stored.tests().stream()
                .filter(test -> test.setAsideFor() != null)
                .collect(Collectors.groupingBy(
                        test -> String.valueOf(test.setAsideFor()), LinkedHashMap::new, Collectors.toList()));
        return table(
                "set aside",
                List.of("reason", "serials", "runs"),
                byReason.entrySet().stream()
                        .map(entry -> row(
                                entry.getKey(),
                                joined(entry.getValue().stream()
                                        .map(test -> serial(lot, test))
                                        .distinct()),
                                joined(entry.getValue().stream().map(LotTest::run)))));
    }

    static ResultTable packs(Matching matching) {
        return table(
                "packs",
                List.of("pack", "capacity_ah", "capacity_spread_pct", "resistance_spread_pct"),
                matching.packs().stream()
                        .map(pack -> row(
                                pack.pack(), pack.capacityAh(), pack.capacitySpreadPct(), pack.resistanceSpreadPct())));
    }

    static ResultTable groups(Matching matching) {
        return table(
                "pack groups",
                List.of("pack", "group", "Cells in parallel", "capacity_ah", "resistance_mohm"),
                matching.packs().stream()
                        .flatMap(pack -> IntStream.range(0, pack.groups().size())
                                .mapToObj(at -> {
                                    Matching.Group group = pack.groups().get(at);
                                    return row(
                                            pack.pack(),
                                            at + 1,
                                            joined(group.serials().stream()),
                                            group.capacityAh(),
                                            shown(Measure.DC_RESISTANCE_OHM, group.resistanceOhm()));
                                })));
    }

    /** The runs that share a regime, a channel and a calibration on one line: a row each would fill thirty pages. */
    static ResultTable sources(ResultTable runs) {
        List<String> shared = List.of("regime", "regime_sha256", "channel", "calibration");
        Map<List<String>, List<String>> ids = new TreeMap<>(Comparator.comparing(key -> String.join(" ", key)));
        runs.objects()
                .forEach(run -> ids.computeIfAbsent(
                                shared.stream()
                                        .map(column -> Objects.toString(run.get(column), ""))
                                        .toList(),
                                key -> new ArrayList<>())
                        .add(String.valueOf(run.get("run"))));
        return table(
                "sources",
                Stream.concat(shared.stream(), Stream.of("runs")).toList(),
                ids.entrySet().stream()
                        .map(entry ->
                                row(Stream.concat(entry.getKey().stream(), Stream.of(joined(entry.getValue().stream())))
                                        .toArray())));
    }

    private static String limits(Statistic one) {
        Double lower = shown(one.measure(), one.lowerLimit());
        Double upper = shown(one.measure(), one.upperLimit());
        return Stream.concat(
                        Stream.ofNullable(lower).map(min -> "≥ " + Wording.number(min, 4)),
                        Stream.ofNullable(upper).map(max -> "≤ " + Wording.number(max, 4)))
                .collect(Collectors.joining(", "));
    }

    private static @Nullable String cpk(Statistic one) {
        Double cpk = one.cpk();
        return cpk == null ? null : Wording.withSigma(cpk, requireNonNull(one.cpkSigma()));
    }

    private static @Nullable Double shown(Measure measure, @Nullable Double value) {
        return value == null ? null : value * measure.scale;
    }

    private static String serial(Lot lot, LotTest test) {
        return lot.cells().get(test.position() - 1).serial();
    }

    private static String joined(Stream<?> items) {
        return items.map(String::valueOf).collect(Collectors.joining(", "));
    }

    private static List<@Nullable Object> row(@Nullable Object... values) {
        return Arrays.asList(values);
    }

    private static ResultTable table(String name, List<String> columns, Stream<List<@Nullable Object>> rows) {
        return new ResultTable(name, columns, rows.toList());
    }
}
