package cellfarm.core.cell;

import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Reads a {@code limits} map: a cell type's own, or a regime's, which may only tighten them. */
public final class LimitsReader {
    private static final List<LimitKey> REQUIRED = List.of(
            LimitKey.MIN_VOLTAGE,
            LimitKey.MAX_VOLTAGE,
            LimitKey.MAX_CHARGE_CURRENT,
            LimitKey.MAX_DISCHARGE_CURRENT,
            LimitKey.MIN_TEMPERATURE,
            LimitKey.MAX_TEMPERATURE);

    private final YamlNode node;
    private final Problems problems;
    private final Map<LimitKey, Double> given = new EnumMap<>(LimitKey.class);

    private LimitsReader(YamlNode node, double capacityAh, Problems problems) {
        this.node = node;
        this.problems = problems;
        problems.check(() ->
                node.allowOnly(Stream.of(LimitKey.values()).map(LimitKey::key).toList()));
        for (LimitKey limit : LimitKey.values()) {
            problems.check(() -> node.optional(limit.key())
                    .ifPresent(value -> given.put(limit, Figures.read(value, limit.dimension(), capacityAh))));
        }
    }

    /** The cell type's limits as the map tightens them. What is wrong with it goes to the problems. */
    public static Limits tighten(YamlNode node, CellType cell, Problems problems) {
        LimitsReader reader = new LimitsReader(node, cell.capacityAh(), problems);
        for (LimitKey limit : LimitKey.values()) {
            reader.refuseLooser(limit, cell);
        }
        return reader.complete(limit -> limit.in(cell.limits()));
    }

    /** A cell type's limits, which mean nothing if problems were added. */
    static Limits read(YamlNode node, double capacityAh, Problems problems) {
        LimitsReader reader = new LimitsReader(node, capacityAh, problems);
        REQUIRED.forEach(limit -> problems.check(() -> node.required(limit.key())));
        if (reader.given.containsKey(LimitKey.PULSE_CHARGE_CURRENT)
                || reader.given.containsKey(LimitKey.PULSE_DISCHARGE_CURRENT)) {
            problems.check(() -> node.required(LimitKey.PULSE_TIME.key()));
        }
        return reader.complete(limit -> limit == LimitKey.PULSE_TIME
                ? 0
                : limit.isFloor() ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    }

    private void refuseLooser(LimitKey limit, CellType cell) {
        double own = limit.in(cell.limits());
        double asked = given.getOrDefault(limit, own);
        if (limit.isFloor() ? Figures.above(own, asked) : Figures.above(asked, own)) {
            given.remove(limit);
            problems.add(
                    node.required(limit.key()).line(),
                    "A regime may only tighten limits: " + limit.key() + " is "
                            + limit.dimension().format(own) + " for " + cell.name() + ", and "
                            + limit.dimension().format(asked) + " is looser.");
        }
    }

    private Limits complete(ToDoubleFunction<LimitKey> fallback) {
        ToDoubleFunction<LimitKey> value = limit -> given.getOrDefault(limit, fallback.applyAsDouble(limit));
        double minC = value.applyAsDouble(LimitKey.MIN_TEMPERATURE);
        double maxC = value.applyAsDouble(LimitKey.MAX_TEMPERATURE);
        double pulseChargeA = pulseA(LimitKey.PULSE_CHARGE_CURRENT, LimitKey.MAX_CHARGE_CURRENT, value);
        double pulseDischargeA = pulseA(LimitKey.PULSE_DISCHARGE_CURRENT, LimitKey.MAX_DISCHARGE_CURRENT, value);
        Limits limits = new Limits(
                value.applyAsDouble(LimitKey.MIN_VOLTAGE),
                value.applyAsDouble(LimitKey.MAX_VOLTAGE),
                Math.min(pulseChargeA, value.applyAsDouble(LimitKey.MAX_CHARGE_CURRENT)),
                Math.min(pulseDischargeA, value.applyAsDouble(LimitKey.MAX_DISCHARGE_CURRENT)),
                pulseChargeA,
                pulseDischargeA,
                value.applyAsDouble(LimitKey.PULSE_TIME),
                minC,
                maxC,
                Math.max(minC, value.applyAsDouble(LimitKey.MIN_CHARGE_TEMPERATURE)),
                Math.min(maxC, value.applyAsDouble(LimitKey.MAX_CHARGE_TEMPERATURE)));
        requireRange(LimitKey.MIN_VOLTAGE, LimitKey.MAX_VOLTAGE, value);
        requireRange(LimitKey.MIN_TEMPERATURE, LimitKey.MAX_TEMPERATURE, value);
        requireRange(LimitKey.MIN_CHARGE_TEMPERATURE, LimitKey.MAX_CHARGE_TEMPERATURE, value);
        return limits;
    }

    /** Who names a maximum current and no pulse current allows nothing above that maximum. */
    private double pulseA(LimitKey pulse, LimitKey continuous, ToDoubleFunction<LimitKey> value) {
        if (!given.containsKey(continuous)) {
            return value.applyAsDouble(pulse);
        }
        double continuousA = value.applyAsDouble(continuous);
        double pulseA = given.getOrDefault(pulse, continuousA);
        if (Figures.above(continuousA, pulseA)) {
            problems.add(
                    node.required(pulse.key()).line(), pulse.key() + " must be at least " + continuous.key() + ".");
        }
        return pulseA;
    }

    private void requireRange(LimitKey low, LimitKey high, ToDoubleFunction<LimitKey> value) {
        if (value.applyAsDouble(low) >= value.applyAsDouble(high)) {
            problems.add(
                    node.line(),
                    low.key() + " (" + low.dimension().format(value.applyAsDouble(low)) + ") must be below "
                            + high.key() + " (" + high.dimension().format(value.applyAsDouble(high)) + ").");
        }
    }
}
