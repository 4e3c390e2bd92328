package cellfarm.orchestrator.lot.specification;

import static java.util.Objects.requireNonNull;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.BundledFiles;
import cellfarm.core.message.Json;
import cellfarm.core.regime.RegimeSource;
import cellfarm.schema.lot.Measure;
import cellfarm.schema.lot.Stage;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How a lot is screened and graded.
 *
 * @param criteria in the order of {@link Measure}; the voltage is always among them, with an absolute window
 * @param steps the regime of each stage that is needed
 * @param shelfTime between the two readings of self-discharge
 */
public record Specification(
        String name,
        CellType cellType,
        Map<Measure, Criterion> criteria,
        Map<Stage, List<String>> steps,
        Duration shelfTime,
        @Nullable PackLayout pack) {
    public static String example() {
        return BundledFiles.yaml(Specification.class, "example");
    }

    public boolean asks(Measure measure) {
        return criteria.containsKey(measure);
    }

    public Criterion criterion(Measure measure) {
        return requireNonNull(criteria.get(measure));
    }

    public boolean needsLot() {
        return criteria.values().stream().anyMatch(Criterion::needsLot);
    }

    /** Whether a cell with this voltage may get any current. */
    public boolean admits(double voltageV) {
        return criterion(Measure.VOLTAGE_V)
                .brokenBy(voltageV, Optional.empty())
                .filter(bound -> !bound.marginal())
                .isEmpty();
    }

    /**
     * A cell whose probe shows more gets no stronger current. Resistance goes roughly as one over capacity, so a cell
     * within this has about half the type's capacity or more. The type's own figure is its DC resistance.
     */
    public double mostProbedOhm() {
        double byTypeOhm = 1.5 * cellType.resistanceOhm();
        return Optional.ofNullable(criteria.get(Measure.AC_RESISTANCE_OHM))
                .flatMap(criterion -> criterion.absolute(true))
                .map(maxOhm -> Math.max(maxOhm, Math.min(2 * maxOhm, byTypeOhm)))
                .orElse(byTypeOhm);
    }

    public RegimeSource regime(Stage stage) {
        String regimeName = "screening-" + Json.nameOf(stage);
        return RegimeSource.of(
                regimeName + ".yaml",
                "name: " + regimeName + "\n" + (stage == Stage.CAPACITY ? "log: every 30 s or 5 mV\n" : "") + "steps:\n"
                        + requireNonNull(steps.get(stage)).stream()
                                .map(step -> "  - " + step + "\n")
                                .collect(Collectors.joining()));
    }
}
