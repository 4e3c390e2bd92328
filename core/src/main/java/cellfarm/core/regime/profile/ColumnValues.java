package cellfarm.core.regime.profile;

import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Numbers;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the numbers and times of a profile's columns, by the decimal mark that those columns show. */
final class ColumnValues {
    private static final Pattern POINTED = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?");
    private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3})+");
    private static final Pattern WITH_COMMA =
            Pattern.compile("[-+]?(\\d*|[1-9]\\d{0,2}([.' ]\\d{3})+)(,\\d+)?([eE][-+]?\\d{1,2})?");
    private static final Pattern CLOCK =
            Pattern.compile("(?:(\\d{1,4})d? )?(\\d{1,6}):([0-5]\\d):([0-5]\\d(?:[.,]\\d{1,9})?)");
    private static final int MAX_CHARACTERS = 60;

    private final ProfileTable table;
    private final boolean decimalComma;
    private final boolean decimalPoint;

    ColumnValues(ProfileTable table, int... columns) {
        this.table = table;
        List<String> cells = table.rows().stream()
                .flatMap(row -> IntStream.of(columns).mapToObj(row::cell))
                .filter(cell -> cell.length() <= MAX_CHARACTERS)
                .toList();
        decimalComma = cells.stream()
                .anyMatch(cell -> cell.contains(",")
                        && WITH_COMMA.matcher(cell).matches()
                        && !THOUSANDS.matcher(cell).matches());
        decimalPoint = cells.stream()
                .anyMatch(cell -> cell.contains(".") && POINTED.matcher(cell).matches());
    }

    double number(ProfileTable.Row row, int column) {
        String cell = row.cell(column).replace('−', '-');
        if (cell.isEmpty() || cell.length() > MAX_CHARACTERS) {
            throw table.problem(
                    row.line(), "Column " + (column + 1) + " has no number. Fill it in, or remove the row.");
        }
        if (decimalComma) {
            if (!WITH_COMMA.matcher(cell).matches()) {
                throw table.problem(
                        row.line(), "'" + cell + "' is not a number with a decimal comma, as the others are.");
            }
            cell = cell.replaceAll("[.' ]", "").replace(',', '.');
        } else if (decimalPoint && THOUSANDS.matcher(cell).matches()) {
            cell = cell.replace(",", "");
        }
        try {
            return POINTED.matcher(cell).matches() ? Double.parseDouble(cell) : Numbers.parse(cell);
        } catch (BadQuantityException e) {
            throw table.problem(row.line(), String.valueOf(e.getMessage()));
        }
    }

    /** A number of these units, h:mm:ss, or an ISO date and time. */
    double timeS(ProfileTable.Row row, int column, double unitS) {
        String cell = row.cell(column);
        if (!cell.contains(":")) {
            return number(row, column) * unitS;
        }
        Matcher clock = CLOCK.matcher(cell);
        if (clock.matches()) {
            return 86_400.0 * Integer.parseInt(Objects.requireNonNullElse(clock.group(1), "0"))
                    + 3600.0 * Integer.parseInt(clock.group(2))
                    + 60.0 * Integer.parseInt(clock.group(3))
                    + Double.parseDouble(clock.group(4).replace(',', '.'));
        }
        try {
            TemporalAccessor parsed =
                    DateTimeFormatter.ISO_DATE_TIME.parse(cell.replace(' ', 'T').replace(',', '.'));
            Instant instant = parsed.isSupported(ChronoField.INSTANT_SECONDS)
                    ? Instant.from(parsed)
                    : LocalDateTime.from(parsed).toInstant(ZoneOffset.UTC);
            return instant.getEpochSecond() + instant.getNano() / 1e9;
        } catch (DateTimeParseException e) {
            throw table.problem(
                    row.line(), "'" + cell + "' is not a time. Use seconds, h:mm:ss or 2024-01-31 12:00:00.");
        }
    }
}
