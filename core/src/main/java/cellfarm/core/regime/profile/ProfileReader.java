package cellfarm.core.regime.profile;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Amount;
import cellfarm.core.regime.Segment;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Reads a profile. Each row's value is kept until the next row's time, so the last row only marks the end. */
public final class ProfileReader {
    private static final double LONGEST_S = 3650 * 86_400.0;
    private static final Set<Dimension> LEVELS = Set.of(Dimension.CURRENT, Dimension.C_RATE, Dimension.POWER);

    private final ProfileTable table;
    private final ProfileOptions options;
    private final int timeColumn;
    private final int levelColumn;

    private ProfileReader(ProfileTable table, ProfileOptions options) {
        this.table = table;
        this.options = options;
        timeColumn = column(options.timeColumn(), "time_column", "the time", Heading::asTime, 0);
        levelColumn = column(options.column(), "column", "the current or power", Heading::asLevel, 1);
        if (timeColumn == levelColumn) {
            throw table.problem(0, "The time and the values to play cannot be the same column.");
        }
    }

    /** The profile, or a {@link BadInputException} with the file's line. */
    public static Action.Pattern read(String fileName, String text, ProfileOptions options, int passes) {
        return new ProfileReader(ProfileTable.parse(fileName, text), options).pattern(passes);
    }

    private Action.Pattern pattern(int passes) {
        Quantity unit = options.unit()
                .map(word -> Quantity.parse("1 " + word))
                .or(() -> heading(levelColumn).flatMap(Heading::anyUnit))
                .filter(one -> LEVELS.contains(one.dimension()))
                .orElseThrow(() -> table.problem(
                        0,
                        "Column " + (levelColumn + 1) + " does not say whether it is in A, mA, C"
                                + " or W. Give the 'profile:' a 'unit:'."));
        for (ProfileTable.Row row : table.rows()) {
            if (row.cells().size() > table.width()) {
                throw table.problem(
                        row.line(),
                        "This row has " + row.cells().size() + " values for " + table.width()
                                + " columns. Write decimals with a point, or separate the columns with semicolons.");
            }
        }
        ColumnValues values = new ColumnValues(table, timeColumn, levelColumn);
        double[] levels = table.rows().stream()
                .mapToDouble(row -> values.number(row, levelColumn))
                .toArray();
        double[] edgesS = edgesS(values);
        double factor = unit.value()
                * options.scale()
                * (options.positiveCharges().orElseGet(() -> usualSign(levels)) ? 1 : -1);
        List<Segment> segments = segments(
                edgesS, levels, level -> new Amount(level * factor + 0.0, unit.dimension() == Dimension.C_RATE));
        if (segments.isEmpty()) {
            throw table.problem(0, "It lasts less than 1 ms. The last row marks the end, so two at least are needed.");
        }
        return new Action.Pattern(
                unit.dimension() == Dimension.POWER
                        ? Action.Pattern.Kind.POWER_PROFILE
                        : Action.Pattern.Kind.CURRENT_PROFILE,
                segments,
                passes);
    }

    /** When each value begins, from 0, and then when the last ends. */
    private double[] edgesS(ColumnValues values) {
        Optional<Quantity> unit = options.timeUnit()
                .map(word -> Quantity.parse("1 " + word))
                .or(() -> heading(timeColumn).flatMap(Heading::anyUnit));
        if (unit.isPresent() && unit.get().dimension() != Dimension.TIME) {
            throw table.problem(0, "Column " + (timeColumn + 1) + " is not a time. Name the 'time_column:'.");
        }
        double unitS = unit.map(Quantity::value).orElse(1.0);
        int lengths = heading(timeColumn).filter(Heading::isDuration).isPresent() ? 1 : 0;
        double startS = values.timeS(table.rows().get(0), timeColumn, unitS);
        double[] edgesS = new double[table.rows().size() + lengths];
        for (int at = 1; at < edgesS.length; at++) {
            ProfileTable.Row row = table.rows().get(at - lengths);
            edgesS[at] = values.timeS(row, timeColumn, unitS) + (lengths == 1 ? edgesS[at - 1] : -startS);
            if (edgesS[at] < edgesS[at - 1]) {
                throw table.problem(
                        row.line(),
                        "The time goes back here. Name the column of the total time as 'time_column:',"
                                + " or head a column of lengths 'duration'.");
            }
            if (edgesS[at] > LONGEST_S) {
                throw table.problem(row.line(), "A profile may last 3650 days at most. Is the 'time_unit:' right?");
            }
        }
        return edgesS;
    }

    /** Each edge is rounded by itself, so no error adds up. Rows within one millisecond give their mean. */
    private static List<Segment> segments(double[] edgesS, double[] levels, DoubleFunction<Amount> amount) {
        List<Segment> segments = new ArrayList<>();
        int from = 0;
        double area = 0;
        for (int to = 1; to < edgesS.length; to++) {
            area += levels[to - 1] * (edgesS[to] - edgesS[to - 1]);
            long millis = Math.round(1000 * edgesS[to]) - Math.round(1000 * edgesS[from]);
            if (millis > 0) {
                Amount level = amount.apply(
                        edgesS[to - 1] == edgesS[from] ? levels[to - 1] : area / (edgesS[to] - edgesS[from]));
                int last = segments.size() - 1;
                if (last >= 0 && segments.get(last).level().equals(level)) {
                    millis += segments.remove(last).durationMillis();
                }
                segments.add(new Segment(level, millis));
                from = to;
                area = 0;
            }
        }
        return segments;
    }

    /** Positive charges, unless the file gives cause for doubt: played the wrong way round, a drive cycle overcharges. */
    private boolean usualSign(double[] levels) {
        String remedy = " Give the 'profile:' a 'positive: discharge' or a 'positive: charge'.";
        if (table.bare()
                || heading(levelColumn)
                        .filter(one -> one.name().contains("discharg"))
                        .isPresent()) {
            throw table.problem(0, "In a file like this, positive often means discharge." + remedy);
        }
        if (voltageOpposes(levels)) {
            throw table.problem(0, "Its voltage falls when its values rise, so positive seems to discharge." + remedy);
        }
        return true;
    }

    private boolean voltageOpposes(double[] levels) {
        int column = IntStream.range(0, table.headings().size())
                .filter(at -> table.headings().get(at).isVoltage())
                .findFirst()
                .orElse(-1);
        if (column < 0) {
            return false;
        }
        ColumnValues values = new ColumnValues(table, column);
        try {
            double[] voltagesV = table.rows().stream()
                    .mapToDouble(row -> values.number(row, column))
                    .toArray();
            return IntStream.range(1, levels.length)
                            .mapToDouble(at -> (levels[at] - levels[at - 1]) * (voltagesV[at] - voltagesV[at - 1]))
                            .sum()
                    < 0;
        } catch (BadInputException e) {
            // The voltage is not played, so it may have gaps.
            return false;
        }
    }

    private int column(Optional<String> named, String key, String what, ToIntFunction<Heading> fit, int usual) {
        List<String> texts = table.headings().stream().map(Heading::text).toList();
        if (named.isPresent()) {
            String wanted = named.get();
            return IntStream.range(0, table.width())
                    .filter(at -> wanted.equals(Integer.toString(at + 1))
                            || heading(at)
                                    .filter(one ->
                                            wanted.equalsIgnoreCase(one.text()) || wanted.equalsIgnoreCase(one.name()))
                                    .isPresent())
                    .findFirst()
                    .orElseThrow(() -> table.problem(
                            0,
                            "It has no column '" + wanted + "'."
                                    + (texts.isEmpty()
                                            ? " Give a number from 1 to " + table.width() + "."
                                            : Suggestions.didYouMeanOrList(wanted, texts))));
        }
        if (texts.isEmpty() && table.width() == 2) {
            return usual;
        }
        int best = table.headings().stream().mapToInt(fit).max().orElse(0);
        int[] found = IntStream.range(0, texts.size())
                .filter(at -> fit.applyAsInt(table.headings().get(at)) == best)
                .toArray();
        if (best == 0 || found.length > 1) {
            throw table.problem(
                    0,
                    "It is not clear which column is " + what + ". Give the 'profile:' a '" + key + ":' with its number"
                            + (texts.isEmpty() ? "." : " or heading: " + String.join(", ", texts) + "."));
        }
        return found[0];
    }

    private Optional<Heading> heading(int column) {
        return column < table.headings().size() ? Optional.of(table.headings().get(column)) : Optional.empty();
    }
}
