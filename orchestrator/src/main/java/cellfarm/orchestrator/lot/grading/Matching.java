package cellfarm.orchestrator.lot.grading;

import cellfarm.orchestrator.lot.specification.PackLayout;
import cellfarm.schema.lot.Measure;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Accepted cells made into packs. Like cells share a pack, and its groups are as equal as swapping two cells can make them. */
public record Matching(String layout, List<Pack> packs, List<String> spare) {
    /** A spread is the largest group less the smallest, against their mean. The capacity is the smallest group's. */
    public record Pack(
            int pack,
            List<Group> groups,
            @Nullable Double capacityAh,
            @Nullable Double capacitySpreadPct,
            @Nullable Double resistanceSpreadPct) {}

    /** Cells in parallel. The resistance is the DC one if that was measured. */
    public record Group(
            List<String> serials,
            @Nullable Double capacityAh,
            @Nullable Double resistanceOhm) {}

    /** Makes at most so many packs: none when there are too few cells. */
    public static Matching of(List<GradedCell> cells, PackLayout layout, int mostPacks, boolean withMarginal) {
        List<GradedCell> accepted = cells.stream()
                .filter(cell -> cell.grade() == Grade.PASS || (withMarginal && cell.grade() == Grade.MARGINAL))
                .sorted(Comparator.comparingDouble(Matching::key).reversed())
                .toList();
        int count = Math.min(mostPacks, accepted.size() / layout.cells());
        int used = count * layout.cells();
        int from = used == 0
                ? 0
                : IntStream.rangeClosed(0, accepted.size() - used)
                        .boxed()
                        .min(Comparator.comparingDouble(
                                first -> key(accepted.get(first)) - key(accepted.get(first + used - 1))))
                        .orElseThrow();
        List<Pack> packs = IntStream.range(0, count)
                .mapToObj(at -> pack(
                        at + 1, accepted.subList(from + at * layout.cells(), from + (at + 1) * layout.cells()), layout))
                .toList();
        List<String> spare = Stream.concat(
                        accepted.subList(0, from).stream(), accepted.subList(from + used, accepted.size()).stream())
                .sorted(Comparator.comparingInt(GradedCell::position))
                .map(GradedCell::serial)
                .toList();
        return new Matching(layout.toString(), packs, spare);
    }

    private static Pack pack(int number, List<GradedCell> cells, PackLayout layout) {
        int[] groupOf = Balance.groups(
                cells.stream().mapToDouble(Matching::capacityAh).toArray(),
                cells.stream().mapToDouble(Matching::conductanceS).toArray(),
                layout.series());
        List<Group> groups = IntStream.range(0, layout.series())
                .mapToObj(group -> group(IntStream.range(0, cells.size())
                        .filter(at -> groupOf[at] == group)
                        .mapToObj(cells::get)
                        .toList()))
                .toList();
        DoubleSummaryStatistics capacitiesAh =
                summary(groups.stream().flatMap(group -> Stream.ofNullable(group.capacityAh())));
        return new Pack(
                number,
                groups,
                capacitiesAh.getCount() == 0 ? null : capacitiesAh.getMin(),
                spreadPct(capacitiesAh),
                spreadPct(summary(groups.stream().flatMap(group -> Stream.ofNullable(group.resistanceOhm())))));
    }

    private static Group group(List<GradedCell> cells) {
        double capacityAh = cells.stream().mapToDouble(Matching::capacityAh).sum();
        double conductanceS = cells.stream().mapToDouble(Matching::conductanceS).sum();
        return new Group(
                cells.stream()
                        .sorted(Comparator.comparingInt(GradedCell::position))
                        .map(GradedCell::serial)
                        .toList(),
                capacityAh > 0 ? capacityAh : null,
                conductanceS > 0 ? 1 / conductanceS : null);
    }

    private static DoubleSummaryStatistics summary(Stream<Double> values) {
        return values.mapToDouble(value -> value).summaryStatistics();
    }

    private static @Nullable Double spreadPct(DoubleSummaryStatistics groups) {
        return groups.getCount() == 0 ? null : 100 * (groups.getMax() - groups.getMin()) / groups.getAverage();
    }

    private static double key(GradedCell cell) {
        return cell.value(Measure.CAPACITY_AH).orElseGet(() -> conductanceS(cell));
    }

    private static double capacityAh(GradedCell cell) {
        return cell.value(Measure.CAPACITY_AH).orElse(0.0);
    }

    private static double conductanceS(GradedCell cell) {
        return cell.value(Measure.DC_RESISTANCE_OHM)
                .or(() -> cell.value(Measure.AC_RESISTANCE_OHM))
                .map(ohm -> 1 / ohm)
                .orElse(0.0);
    }
}
