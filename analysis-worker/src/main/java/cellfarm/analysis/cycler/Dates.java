package cellfarm.analysis.cycler;

import cellfarm.analysis.table.DecimalMark;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one file's dates and lengths of time. It learns the order of day and month from the dates that it is shown. */
final class Dates {
    private static final Pattern LENGTH = Pattern.compile(
            "(?:(\\d{1,5})(?: ?d(?:ays?,?)? ?|[ .-]))?(\\d{1,7}):(\\d{1,2})(?::(\\d{1,2}(?:[.,:]\\d{1,20})?))?");
    private static final Pattern DATE = Pattern.compile(
            "(?i)(\\d{1,4})([-./ ])(\\d{1,2}|[a-z]{3,9})\\2(\\d{1,4})(?:(?:,? +|T)(\\d{1,2}):(\\d{1,2})(?::(\\d{1,2}(?:[.,]\\d{1,9})?))? ?([ap]m)? ?(Z|[-+]\\d\\d(?::?\\d\\d)?)?)?");
    private static final Pattern MONTH_FIRST = Pattern.compile("(?i)([a-z]{3,9})\\.? (\\d{1,2}),? (\\d{4}.*)");
    private static final String MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec";
    private static final double EXCEL_EPOCH_DAY = -25_569;

    private final ZoneId zone;
    private @Nullable Boolean isDayFirst;
    private boolean wasInDoubt;
    private double lastS = Double.NEGATIVE_INFINITY;
    private int firstOfPair = -1;
    private int secondOfPair = -1;

    Dates(ReadOptions options) {
        zone = options.zone();
        isDayFirst = options.either("date-order", "dmy", "mdy").orElse(null);
    }

    static boolean isDate(String cell) {
        return matcher(cell).matches();
    }

    static boolean isDayAlone(String cell) {
        Matcher parts = matcher(cell);
        return parts.matches() && parts.group(5) == null;
    }

    private static Matcher matcher(String cell) {
        return DATE.matcher(
                cell.isEmpty() || cell.charAt(0) <= '9'
                        ? cell
                        : MONTH_FIRST.matcher(cell).replaceFirst("$2 $1 $3"));
    }

    /** Of "2d 03:04:05.6" or "51:04:05.6"; NaN for anything else, also "04:05", which may be hours or minutes. */
    static double lengthS(String cell) {
        Matcher parts = LENGTH.matcher(cell);
        if (!parts.matches() || parts.group(4) == null) {
            return Double.NaN;
        }
        return 86_400 * number(parts.group(1))
                + 3600 * number(parts.group(2))
                + 60 * number(parts.group(3))
                + number(parts.group(4));
    }

    /** A number above 12 settles the order. So does one that counts up by one while the other stands: it is the day. */
    void learnFrom(String cell) {
        Matcher parts = DATE.matcher(cell);
        if (isDayFirst != null || !parts.matches() || !isNumericPair(parts)) {
            return;
        }
        int first = Integer.parseInt(parts.group(1));
        int second = Integer.parseInt(parts.group(3));
        if (first > 12 || second > 12 || parts.group(2).equals(".")) {
            isDayFirst = second <= 12;
        } else if ((first == firstOfPair + 1 && second == secondOfPair)
                || (second == secondOfPair + 1 && first == firstOfPair)) {
            isDayFirst = second == secondOfPair;
        }
        wasInDoubt |= first != second;
        firstOfPair = first;
        secondOfPair = second;
    }

    /** Such dates are read month first. */
    boolean isInDoubt() {
        return isDayFirst == null && wasInDoubt;
    }

    void rewind() {
        lastS = Double.NEGATIVE_INFINITY;
    }

    /** Of a date, a Unix time or a spreadsheet's day number; otherwise NaN. */
    double epochS(String cell, DecimalMark mark) {
        double value = cell.isEmpty() ? Double.NaN : mark.parse(cell);
        if (value > 20_000 && value < 80_000) {
            return inZone(LocalDateTime.ofEpochSecond(0, 0, ZoneOffset.UTC)
                    .plus(Math.round((value + EXCEL_EPOCH_DAY) * 864e5), ChronoUnit.MILLIS));
        }
        if (!Double.isNaN(value)) {
            return value > 1e11 && value < 1e13 ? value / 1000 : value > 1e8 && value < 1e10 ? value : Double.NaN;
        }
        Matcher parts = matcher(cell);
        try {
            return parts.matches() ? epochS(parts) : Double.NaN;
        } catch (DateTimeException e) {
            return Double.NaN;
        }
    }

    private double epochS(Matcher parts) {
        String middle = parts.group(3).toLowerCase(Locale.ROOT);
        int second = Character.isDigit(middle.charAt(0))
                ? Integer.parseInt(middle)
                : (MONTHS.indexOf(middle.substring(0, 3)) + 4) / 4;
        int first = Integer.parseInt(parts.group(1));
        int last = Integer.parseInt(parts.group(4));
        int year = last < 100 ? 2000 + last : last;
        LocalDate day = parts.group(1).length() == 4
                ? LocalDate.of(first, second, last)
                : !isNumericPair(parts) || Boolean.TRUE.equals(isDayFirst)
                        ? LocalDate.of(year, second, first)
                        : LocalDate.of(year, first, second);
        double hour = parts.group(8) == null
                ? number(parts.group(5))
                : number(parts.group(5)) % 12 + (parts.group(8).equalsIgnoreCase("pm") ? 12 : 0);
        LocalDateTime time = day.atStartOfDay()
                .plusNanos(Math.round(1e9 * (3600 * hour + 60 * number(parts.group(6)) + number(parts.group(7)))));
        return parts.group(9) == null
                ? inZone(time)
                : seconds(time.toInstant(ZoneOffset.of(parts.group(9).toUpperCase(Locale.ROOT))));
    }

    /** In the hour that summer time repeats, the reading that keeps time from falling. */
    private double inZone(LocalDateTime time) {
        ZonedDateTime zoned = time.atZone(zone);
        double earlierS = seconds(zoned.toInstant());
        lastS = earlierS < lastS ? seconds(zoned.withLaterOffsetAtOverlap().toInstant()) : earlierS;
        return lastS;
    }

    private static boolean isNumericPair(Matcher parts) {
        return parts.group(1).length() <= 2 && Character.isDigit(parts.group(3).charAt(0));
    }

    private static double seconds(Instant instant) {
        return (double) instant.getEpochSecond() + instant.getNano() / 1e9;
    }

    private static double number(@Nullable String digits) {
        return digits == null ? 0 : Double.parseDouble(digits.replace(',', '.').replace(':', '.'));
    }
}
