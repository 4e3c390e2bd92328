package cellfarm.orchestrator.lot.specification;

import cellfarm.core.cell.CellType;
import cellfarm.core.input.Problems;
import cellfarm.core.input.YamlNode;
import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Numbers;
import cellfarm.core.units.Quantity;
import cellfarm.schema.lot.Measure;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a measure's {@code min}, {@code max} and {@code marginal}. */
final class BoundReader {
    private static final Pattern RELATIVE = Pattern.compile("(?i)(?:lot )?median\\s*([-+−–])\\s*(.+)");
    private static final Pattern SIGMAS = Pattern.compile("(?iu)(.*?) ?(?:sigmas?|σ)");
    private static final int MOST_BOUNDS = 8;
    private static final double DAY_S = 86_400;

    private final Measure measure;
    private final CellType cell;
    private final Problems problems;

    BoundReader(Measure measure, CellType cell, Problems problems) {
        this.measure = measure;
        this.cell = cell;
        this.problems = problems;
    }

    Criterion read(YamlNode section, String method) {
        List<Bound> bounds = new ArrayList<>(sides(section, false));
        section.optional("marginal")
                .ifPresent(band -> problems.check(() -> bounds.addAll(sides(band.allowOnly("min", "max"), true))));
        Criterion criterion = new Criterion(measure, method, List.copyOf(bounds));
        List<Double> rising = Stream.of(
                        criterion.absolute(false),
                        criterion.limit(false, true, Optional.empty()),
                        criterion.limit(true, true, Optional.empty()),
                        criterion.absolute(true))
                .flatMap(Optional::stream)
                .toList();
        if (IntStream.range(1, rising.size()).anyMatch(at -> rising.get(at) <= rising.get(at - 1))) {
            problems.add(
                    section.line(),
                    "The limits of the " + measure.label + " must rise from min through the marginal ones to max.");
        }
        return criterion;
    }

    private List<Bound> sides(YamlNode map, boolean marginal) {
        List<Bound> bounds = new ArrayList<>();
        for (String side : List.of("min", "max")) {
            YamlNode node = map.map().get(side);
            if (node == null) {
                continue;
            }
            List<YamlNode> entries = node.isList() ? node.list() : List.of(node);
            if (entries.isEmpty() || entries.size() > MOST_BOUNDS) {
                throw node.problem("'" + side + "' takes 1 to " + MOST_BOUNDS + " limits.");
            }
            entries.forEach(entry -> problems.attempt(() -> bound(entry, side.equals("max"), marginal))
                    .ifPresent(bounds::add));
        }
        return bounds;
    }

    private Bound bound(YamlNode node, boolean upper, boolean marginal) {
        String text = node.text();
        try {
            if (measure == Measure.SPECTRUM_SHAPE) {
                Matcher sigmas = SIGMAS.matcher(text);
                double score = text.toLowerCase(Locale.ROOT).contains("median")
                        ? 0
                        : Numbers.parse(sigmas.matches() ? sigmas.group(1) : text);
                if (!upper || score <= 0) {
                    throw node.problem("A spectrum takes only a max: its distance from the lot in sigmas, like 6.");
                }
                return new Bound(true, marginal, Bound.Kind.ABSOLUTE, score, text);
            }
            if (text.toLowerCase(Locale.ROOT).matches("(?s).*(median|mean|sigma|σ).*")) {
                return relative(node, upper, marginal);
            }
            return new Bound(upper, marginal, Bound.Kind.ABSOLUTE, absolute(node), text);
        } catch (BadQuantityException e) {
            throw node.problem(String.valueOf(e.getMessage()));
        }
    }

    private double absolute(YamlNode node) {
        Quantity given = measure == Measure.CAPACITY_AH
                ? node.quantity(dimension(), Dimension.SHARE)
                : node.quantity(dimension());
        if (given.value() <= 0 && measure != Measure.SELF_DISCHARGE_V_PER_DAY) {
            throw node.problem("A limit on the " + measure.label + " must be above zero.");
        }
        return given.dimension() == Dimension.SHARE ? given.value() * cell.capacityAh() : inOwnUnit(given);
    }

    private Bound relative(YamlNode node, boolean upper, boolean marginal) {
        String sign = upper ? "+" : "-";
        Matcher form = RELATIVE.matcher(node.text());
        if (!form.matches() || form.group(1).equals("+") != upper) {
            throw node.problem("Write a " + (upper ? "max" : "min") + " that is relative to the lot like 'median "
                    + sign + " 4 sigma' or 'median " + sign + " 10 %'.");
        }
        Matcher sigmas = SIGMAS.matcher(form.group(2));
        Bound.Kind kind = Bound.Kind.SIGMAS;
        double amount;
        if (sigmas.matches()) {
            amount = Numbers.parse(sigmas.group(1));
        } else {
            // A sound lot's self-discharge is about zero, and so is any share of it.
            Quantity given = measure == Measure.SELF_DISCHARGE_V_PER_DAY
                    ? Quantity.parse(form.group(2), dimension())
                    : Quantity.parse(form.group(2), dimension(), Dimension.SHARE);
            kind = given.dimension() == Dimension.SHARE ? Bound.Kind.SHARE : Bound.Kind.OFFSET;
            amount = inOwnUnit(given);
        }
        if (amount <= 0) {
            throw node.problem("The distance from the median must be above zero.");
        }
        return new Bound(upper, marginal, kind, upper ? amount : -amount, node.text());
    }

    private static double inOwnUnit(Quantity given) {
        return given.value() * (given.dimension() == Dimension.VOLTAGE_RATE ? DAY_S : 1);
    }

    private Dimension dimension() {
        return switch (measure) {
            case VOLTAGE_V -> Dimension.VOLTAGE;
            case CAPACITY_AH -> Dimension.CHARGE;
            case SELF_DISCHARGE_V_PER_DAY -> Dimension.VOLTAGE_RATE;
            default -> Dimension.RESISTANCE;
        };
    }
}
