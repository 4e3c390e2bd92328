package cellfarm.analysis.spectrumfile;

import cellfarm.analysis.spectrum.SpectrumPoint;
import cellfarm.analysis.table.DecimalMark;
import cellfarm.analysis.table.Row;
import cellfarm.analysis.table.TextTable;
import cellfarm.core.input.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a table keeps its frequencies and impedances, and in which units. */
final class Columns {
    /** Nothing real is larger, and powers of larger values could overflow. */
    private static final double LARGEST = 1e15;

    private static final double SMALLEST = 1e-12;
    private static final int BARE_COLUMNS = 3;
    private static final int BARE_SCORE = 15;

    private final TextTable table;
    private final boolean bare;
    private final List<String> assumptions = new ArrayList<>();
    private final Column frequency;
    private final Column first;
    private final Column second;
    private final @Nullable Column sigma;
    private final DecimalMark mark;
    private int lastHeaderLine;

    Columns(TextTable table, @Nullable ImaginarySign sign) {
        this.table = table;
        bare = isBare(table.header());
        lastHeaderLine = bare ? 0 : table.header().line();
        boolean polar = !bare && !names(Part.REAL, Part.IMAGINARY) && names(Part.MAGNITUDE, Part.PHASE);
        frequency = bare ? new Column(Part.FREQUENCY, 0, 1, false) : find(Part.FREQUENCY);
        first = bare ? new Column(Part.REAL, 1, 1, false) : find(polar ? Part.MAGNITUDE : Part.REAL);
        Column written = bare ? new Column(Part.IMAGINARY, 2, 1, false) : find(polar ? Part.PHASE : Part.IMAGINARY);
        second = sign == null ? written : written.with(sign);
        sigma = PartHeading.in(table.header(), Part.SIGMA).stream()
                        .anyMatch(heading -> Part.SIGMA.factor(heading.unit()).isPresent())
                ? find(Part.SIGMA)
                : null;
        mark = table.decimalMark(List.of(frequency.index(), first.index(), second.index()));
        if (bare) {
            assumptions.add("the file has no headings, and is read as frequency in Hz, then the real and the imaginary"
                    + " part in ohms");
        }
        requirePlainUnits();
    }

    /** How much a row looks like the header. Three bare numbers beat one stray word, but not two headings. */
    static int score(Row row) {
        if (isBare(row)) {
            return BARE_SCORE;
        }
        return score(row, Part.FREQUENCY)
                + Math.max(
                        score(row, Part.REAL) + score(row, Part.IMAGINARY),
                        score(row, Part.MAGNITUDE) + score(row, Part.PHASE));
    }

    private static int score(Row row, Part part) {
        return PartHeading.in(row, part).stream()
                .mapToInt(heading -> heading.isClear() ? 10 : heading.loose() ? 0 : 3)
                .max()
                .orElse(0);
    }

    private static boolean isBare(Row row) {
        return row.cells().size() == BARE_COLUMNS && row.cells().stream().allMatch(Columns::isNumber);
    }

    private static boolean isNumber(String cell) {
        return Stream.of(DecimalMark.values()).anyMatch(mark -> !Double.isNaN(mark.parse(cell)));
    }

    private boolean names(Part... parts) {
        return Stream.of(parts)
                .allMatch(part -> PartHeading.in(table.header(), part).stream().anyMatch(PartHeading::isClear));
    }

    private Column find(Part part) {
        Row header = table.header();
        List<PartHeading> headings = PartHeading.in(header, part);
        if (headings.isEmpty() || (headings.get(0).loose() && !headings.get(0).isClear())) {
            throw table.problem(
                    header.line(),
                    "no " + part.noun + " column; export it too, or head it like '" + part.exampleHeading + "'");
        }
        PartHeading best =
                headings.stream().filter(PartHeading::isClear).findFirst().orElse(headings.get(0));
        for (PartHeading other : headings) {
            if (other.column() != best.column() && other.doubt() == best.doubt()) {
                throw table.problem(
                        header.line(),
                        "both " + header.quote(best.column()) + " and " + header.quote(other.column()) + " may be the "
                                + part.noun
                                + "; remove one, or put several spectra under each other with a 'spectrum' column");
            }
        }
        Row unitRow = header;
        String unit = best.unit();
        Optional<Row> below =
                table.rowUnderHeader().filter(row -> row.cells().stream().noneMatch(Columns::isNumber));
        if (below.isPresent()) {
            String unitBelow = PartHeading.withoutDividers(below.get().cell(best.column()));
            if (!unitBelow.isEmpty() && (unit.isEmpty() || part.factor(unit).equals(part.factor(unitBelow)))) {
                unitRow = below.get();
                unit = unitBelow;
                lastHeaderLine = unitRow.line();
            }
        }
        OptionalDouble factor = unit.isEmpty() ? OptionalDouble.of(1) : part.factor(unit);
        if (factor.isEmpty()) {
            throw table.problem(
                    unitRow.line(),
                    (unit.startsWith("M")
                                            && part.factor("m" + unit.substring(1))
                                                    .isPresent()
                                    ? "the M may mean mega or milli"
                                    : "unknown unit of the " + part.noun)
                            + " in " + unitRow.quote(best.column()) + "; write " + part.knownUnits());
        }
        return new Column(part, best.column(), factor.getAsDouble() * (best.negated() ? -1 : 1), !unit.isEmpty());
    }

    private void requirePlainUnits() {
        Row header = table.header();
        for (Column column : bare ? List.<Column>of() : List.of(frequency, first, second)) {
            if (column.hasUnit()) {
                continue;
            }
            boolean otherHasPrefix = column.part() != Part.FREQUENCY
                    && second.part() != Part.PHASE
                    && Math.abs(first.factor() * second.factor()) != 1;
            if (column.part() == Part.PHASE || otherHasPrefix) {
                throw table.problem(
                        header.line(),
                        header.quote(column.index()) + " names no unit; add "
                                + column.part().knownUnits() + ", as in '" + column.part().exampleHeading + "'");
            }
            assumptions.add(header.quote(column.index()) + " names no unit, and is read in "
                    + (column.part() == Part.FREQUENCY ? "Hz" : "ohms"));
        }
    }

    List<String> assumptions() {
        return assumptions;
    }

    DecimalMark mark() {
        return mark;
    }

    int lastHeaderLine() {
        return lastHeaderLine;
    }

    boolean isNegated() {
        return second.factor() < 0;
    }

    /** The columns that are no part of the impedance, by heading. */
    Map<String, Integer> others() {
        Map<String, Integer> others = new LinkedHashMap<>();
        for (int index = 0; !bare && index < table.header().cells().size(); index++) {
            boolean used = index == frequency.index()
                    || index == first.index()
                    || index == second.index()
                    || (sigma != null && index == sigma.index());
            if (!used && !table.header().cell(index).isEmpty()) {
                others.putIfAbsent(table.header().cell(index), index);
            }
        }
        return others;
    }

    /** Empty for a repeated header, and for a row without a frequency or impedance, as logged between sweeps. */
    Optional<SpectrumPoint> pointIn(Row row) {
        if ((!bare && row.cells().equals(table.header().cells()))
                || (isNothing(row, frequency) && isNothing(row, first) && isNothing(row, second))) {
            return Optional.empty();
        }
        if (bare && row.cells().stream().noneMatch(Columns::isNumber)) {
            throw table.problem(
                    row.line(),
                    "no known headings; head the columns like '" + Part.FREQUENCY.exampleHeading + "', '"
                            + Part.REAL.exampleHeading + "' and '" + Part.IMAGINARY.exampleHeading + "'");
        }
        double frequencyHz = read(row, frequency);
        double one = read(row, first);
        double other = read(row, second);
        boolean polar = second.part() == Part.PHASE;
        if (frequencyHz < SMALLEST) {
            throw bad(row, frequency, row.quote(frequency.index()) + " is not above zero");
        }
        if ((polar ? one : Math.hypot(one, other)) < SMALLEST) {
            throw table.problem(row.line(), "the impedance's magnitude is not above zero; mend or remove the row");
        }
        if (polar && Math.abs(other) > 2.01 * Math.PI) {
            throw bad(row, second, row.quote(second.index()) + " is more than a whole turn, so its unit may be wrong");
        }
        double sigmaOhm = sigma == null || isNothing(row, sigma) ? 0 : Math.abs(read(row, sigma));
        return Optional.of(
                polar
                        ? new SpectrumPoint(frequencyHz, one * Math.cos(other), one * Math.sin(other), sigmaOhm)
                        : new SpectrumPoint(frequencyHz, one, other, sigmaOhm));
    }

    private boolean isNothing(Row row, Column column) {
        String cell = row.cell(column.index());
        return cell.isEmpty() || cell.equalsIgnoreCase("nan") || mark.parse(cell) == 0;
    }

    private double read(Row row, Column column) {
        String cell = row.cell(column.index());
        double value = mark.parse(cell);
        if (Math.abs(value) < LARGEST) {
            return value * column.factor();
        }
        throw bad(
                row,
                column,
                cell.isEmpty()
                        ? "is missing"
                        : row.quote(column.index())
                                + (Double.isNaN(value) ? " is not a number like " + mark.example() : " is too large"));
    }

    private BadInputException bad(Row row, Column column, String cause) {
        return table.problem(row.line(), "the " + column.part().noun + " " + cause + "; mend or remove the row");
    }

    private record Column(Part part, int index, double factor, boolean hasUnit) {
        Column with(ImaginarySign sign) {
            return new Column(part, index, Math.copySign(factor, sign == ImaginarySign.NEGATED ? -1 : 1), hasUnit);
        }
    }
}
