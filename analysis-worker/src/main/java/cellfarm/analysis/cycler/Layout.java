package cellfarm.analysis.cycler;

import cellfarm.analysis.table.Column;
import cellfarm.analysis.table.DecimalMark;
import cellfarm.analysis.table.Grid;
import cellfarm.analysis.table.Row;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.ingest.ArrivingFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where a cycler's table keeps what, as its header tells. */
final class Layout {
    static final int USABLE_SCORE = 300;
    private static final List<Role> NEEDED = List.of(Role.TIME, Role.VOLTAGE, Role.CURRENT);

    final Path file;
    final Grid grid;
    final Row header;
    final DecimalMark mark;
    final List<String> assumptions = new ArrayList<>();
    /** The empty cells before a record's, where cycles and steps have rows of their own; otherwise 0. */
    final int depth;

    private final Map<Role, Role.Match> columns = new EnumMap<>(Role.class);
    /** Every early row is tried as the header, with every separator, and most of their words repeat. */
    private final Map<String, List<Role>> rolesByCell = new HashMap<>();

    private final List<Row> firstData;
    private final boolean hasDayApart;
    private final boolean givesTimeUnit;
    private final boolean isDated;

    Layout(ArrivingFile content, ReadOptions options) {
        file = content.path();
        givesTimeUnit = options.get("time-unit").isPresent();
        grid = Grid.open(content, options.get("sheet").orElse(""), row -> score(row, options), USABLE_SCORE);
        List<Row> rows = grid.firstRows();
        Row best = rows.stream()
                .max(Comparator.comparingInt(row -> score(row, options)))
                .orElseThrow(() -> problem(0, "the file is empty"));
        if (score(best, options) < USABLE_SCORE / NEEDED.size()
                && options.values().keySet().stream().noneMatch(name -> name.endsWith("-column"))) {
            throw problem(
                    0,
                    "no row names a time, a voltage and a current. Export the cycler's own binary file as text or xlsx; or name the columns with --time-column, --voltage-column and --current-column");
        }
        int at = rows.indexOf(best);
        boolean isBare = best.cells().stream()
                                .filter(cell -> cell.matches("[-+]?[.,]?\\d.*"))
                                .count()
                        >= NEEDED.size()
                && score(best, ReadOptions.NONE) < USABLE_SCORE;
        boolean hasUnits = !isBare && at + 1 < rows.size() && Headings.isUnits(rows.get(at + 1));
        header = isBare
                ? new Row(best.line() - 1, Collections.nCopies(best.width(), "column"))
                : hasUnits
                        ? Headings.withUnits(best, rows.get(at + 1))
                        : Headings.rejoined(best, rows.subList(at + 1, rows.size()));
        depth = at > 0
                        && header.cell(0).isEmpty()
                        && rows.subList(Math.max(0, at - 2), at).stream()
                                .anyMatch(row -> row.cell(0).matches("(?i)(cycle|step).*"))
                ? indent(header)
                : 0;
        firstData = rows.stream()
                .filter(row -> row.line() > header.line() && indent(row) >= depth)
                .toList();
        for (Role role : Role.values()) {
            find(role, options).ifPresent(match -> columns.put(role, match));
        }
        requireNeeded();
        hasDayApart = hasDayApart();
        isDated = firstData.stream().limit(5).anyMatch(row -> Dates.isDate(cell(row, Role.TIME)));
        mark = grid.decimalMark(firstData.stream()
                        .flatMap(row -> NEEDED.stream().map(role -> cell(row, role)))
                        .toList())
                .orElseThrow(
                        () -> problem(
                                header.line() + 1,
                                "commas in numbers such as 1,234 may mark decimals or thousands; save the file with decimal points"));
        chooseTemperature(options);
    }

    static int indent(Row row) {
        int indent = 0;
        while (indent < row.cells().size() && row.initial(indent) < 0) {
            indent++;
        }
        return indent;
    }

    boolean has(Role role) {
        return columns.containsKey(role);
    }

    boolean hasUnit(Role role) {
        return has(role) && column(role).hasUnit();
    }

    /** Empty without such a column. */
    String cell(Row row, Role role) {
        Role.Match match = columns.get(role);
        String cell = match == null ? "" : row.cell(match.column());
        return role == Role.TIME && hasDayApart ? cell(row, Role.DATE) + " " + cell : cell;
    }

    /** A new reader of a column, in the base unit. */
    Column.Numbers numbers(Role role) {
        return has(role)
                ? new Column.Numbers(column(role).column(), mark, column(role).factor())
                : new Column.Numbers(-1, mark, 1);
    }

    Column.Texts texts(Role role) {
        return new Column.Texts(has(role) ? column(role).column() : -1);
    }

    /** A logger's "Date" and "Time". An elapsed time would start near zero. */
    private boolean hasDayApart() {
        return !firstData.isEmpty()
                && Dates.isDayAlone(cell(firstData.get(0), Role.DATE))
                && header.cell(column(Role.TIME).column()).matches("(?i)(time|zeit)\\b.*")
                && cell(firstData.get(0), Role.TIME).matches("(?i)(?!0?0:00)\\d\\d?:\\d\\d[:.,\\d]*( ?[ap]m)?");
    }

    /** A number under a clock's unit, such as h:min:s, is usually a spreadsheet's fraction of a day. */
    boolean hasTimeUnit() {
        return hasUnit(Role.TIME)
                && (givesTimeUnit || !header.cell(column(Role.TIME).column()).contains(":"));
    }

    /** In the base unit; NaN when it is missing or no number. */
    private double number(Row row, Role role) {
        Role.Match match = columns.get(role);
        return match == null ? Double.NaN : row.number(match.column(), mark) * match.factor();
    }

    /** Of a number or of h:mm:ss. */
    double lengthS(Row row, Role role) {
        double value = role == Role.TIME && hasDayApart ? Double.NaN : number(row, role);
        if (!Double.isNaN(value) || !has(role)) {
            return value;
        }
        String cell = cell(row, role);
        return cell.indexOf(':') > 0 ? Dates.lengthS(cell) : number(row, role);
    }

    String heading(Role role) {
        return header.quote(column(role).column());
    }

    /** Whether the time column holds dates. */
    boolean isDated() {
        return isDated;
    }

    /** Whether the only time is the one within each step. */
    boolean hasOnlyStepTime() {
        return has(Role.STEP_TIME)
                && column(Role.STEP_TIME).column() == column(Role.TIME).column();
    }

    boolean hasBlank(Role role) {
        return firstData.stream().allMatch(row -> cell(row, role).isEmpty());
    }

    /** Whether the time is written as h:mm:ss. */
    boolean isClock() {
        return firstData.stream().limit(5).anyMatch(row -> cell(row, Role.TIME).contains(":"));
    }

    BadInputException problem(int line, String message) {
        return new BadInputException(file.toString(), line, message);
    }

    private Role.Match column(Role role) {
        return Objects.requireNonNull(columns.get(role));
    }

    private int score(Row row, ReadOptions options) {
        if (row.cells().size() < NEEDED.size()) {
            return 0;
        }
        Set<Role> roles = EnumSet.noneOf(Role.class);
        row.cells().stream()
                .limit(Role.MOST_COLUMNS)
                .filter(Role::mayBeHeading)
                .forEach(cell -> roles.addAll(rolesByCell.computeIfAbsent(cell, Role::fitting)));
        long needed = NEEDED.stream()
                .filter(role -> given(role, row, options).isPresent()
                        || roles.contains(role)
                        || (role == Role.TIME && (roles.contains(Role.DATE) || roles.contains(Role.STEP_TIME))))
                .count();
        return (int) (needed * USABLE_SCORE / NEEDED.size() + (needed < 2 ? 0 : roles.size()));
    }

    private static OptionalInt given(Role role, Row row, ReadOptions options) {
        String wanted = options.get(Json.nameOf(role) + "-column").orElse("");
        return IntStream.range(0, wanted.isEmpty() ? 0 : row.width())
                .filter(at -> wanted.equalsIgnoreCase(row.cell(at)) || wanted.equals(Integer.toString(at + 1)))
                .findFirst();
    }

    private Optional<Role.Match> find(Role role, ReadOptions options) {
        String name = Json.nameOf(role);
        List<Role.Match> matches = role.matchesIn(header);
        if (options.get(name + "-column").isPresent()) {
            int column = given(role, header, options)
                    .orElseThrow(() -> problem(
                            header.line(),
                            "there is no column '"
                                    + options.get(name + "-column").orElseThrow()
                                    + "'; give its heading, or its number from 1"));
            matches = List.of(role.named(column, header.cell(column)));
        } else if (role == Role.TIME
                && (matches.isEmpty() || Double.isNaN(matches.get(0).factor()))) {
            matches = Stream.of(Role.DATE.matchesIn(header), Role.STEP_TIME.matchesIn(header), matches)
                    .flatMap(List::stream)
                    .limit(1)
                    .toList();
        }
        if (NEEDED.contains(role)
                && matches.size() > 1
                && matches.get(0).doubt() == matches.get(1).doubt()) {
            throw problem(
                    header.line(),
                    "both " + header.quote(matches.get(0).column()) + " and "
                            + header.quote(matches.get(1).column()) + " may be the " + name + "; choose with --" + name
                            + "-column");
        }
        return matches.stream()
                .findFirst()
                .map(match -> options.get(name + "-unit")
                        .map(unit -> new Role.Match(match.column(), factor(role, unit), true, 0))
                        .orElse(match))
                .filter(match -> NEEDED.contains(role) || !Double.isNaN(match.factor()));
    }

    private static double factor(Role role, String unit) {
        Matcher fraction = Pattern.compile("1/([1-9]\\d{0,8}) ?s?").matcher(unit);
        return role == Role.TIME && fraction.matches()
                ? 1.0 / Integer.parseInt(fraction.group(1))
                : role.units
                        .factor(unit)
                        .orElseThrow(() -> new BadInputException(
                                "--" + Json.nameOf(role) + "-unit takes " + role.units.known + ", not '" + unit + "'"));
    }

    private void requireNeeded() {
        for (Role role : NEEDED) {
            String name = Json.nameOf(role);
            if (!has(role)) {
                throw problem(
                        header.line(), "no " + name + " column is recognised; name it with --" + name + "-column");
            }
            if (Double.isNaN(column(role).factor())) {
                throw problem(
                        header.line(),
                        "the unit of " + heading(role) + " is not known; give " + role.units.known + " with --" + name
                                + "-unit");
            }
            if (role != Role.TIME && !hasUnit(role)) {
                assumptions.add(heading(role) + " names no unit, and is read in " + (role == Role.VOLTAGE ? "V" : "A"));
            }
        }
    }

    /** The first sensor that reads like one. Maccor's auxiliary inputs have their unit in the next column. */
    private void chooseTemperature(ReadOptions options) {
        if (options.get("temperature-column").isPresent() || firstData.isEmpty()) {
            return;
        }
        List<Role.Match> sensors = Role.TEMPERATURE.matchesIn(header).stream()
                .filter(match -> !Double.isNaN(match.factor()))
                .filter(match -> !header.cell(match.column()).matches("(?i)aux ?#? ?\\d+")
                        || firstData.get(0).cell(match.column() + 1).equals("C"))
                .toList();
        columns.remove(Role.TEMPERATURE);
        sensors.stream()
                .filter(match -> firstData.stream()
                        .mapToDouble(row -> mark.parse(row.cell(match.column())))
                        .anyMatch(value -> value != 0 && Point.isTemperature(value)))
                .findFirst()
                .ifPresent(match -> columns.put(Role.TEMPERATURE, match));
        if (!sensors.isEmpty() && !has(Role.TEMPERATURE)) {
            assumptions.add("the temperature in " + header.quote(sensors.get(0).column())
                    + " is blank, all 0 or impossible, as from a sensor that is not connected, and is left out");
        }
    }
}
