package cellfarm.analysis.cycler;

import cellfarm.analysis.model.Names;
import cellfarm.analysis.table.Row;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a column may hold, with the names that it goes by, best first, in lower case without punctuation. */
enum Role {
    TIME(
            UnitKind.TIME,
            "testtime|test|totaltime|totaltimes|cumulativetime|runtime|progtime|elapsedtime|timeelapsed|elapsed|总时间|测试时间",
            "time|zeit|temps|tiempo|relativetime|reltime|时间|相对时间",
            "t"),
    STEP_TIME(UnitKind.TIME, "steptime|tstep|timeinstep|step|工步时间"),
    DATE(
            UnitKind.TIME,
            "datetime|dateandtime|dpttime|datetimeisostring|unixtime|absolutetime|realtime|timestamp|systemtime|systime|绝对时间|系统时间",
            "date|datum"),
    VOLTAGE(
            UnitKind.VOLTAGE,
            "voltage|cellvoltage|terminalvoltage|batteryvoltage|voltagemeasured|spannung|tension|电压",
            "ecell",
            "ewe|potential|vol|volt",
            "[uve]|(" + Role.OWNERS + ")(voltage|volts?|[uv])|(voltage|[uv])(" + Role.OWNERS + ")"),
    CURRENT(
            UnitKind.CURRENT,
            "current|cellcurrent|batterycurrent|currentmeasured|strom|courant|电流",
            "i|cur|curr",
            "(" + Role.OWNERS + ")(current|amps|i)|(current|i)(" + Role.OWNERS + ")"),
    TEMPERATURE(
            UnitKind.TEMPERATURE,
            "(cell|batt?|battery|surface|log)?temp(eratur|erature)?(t?\\d{1,3})?(measured|cell)?|aux(temp|temperature)\\d{0,2}|t\\d|tcell|温度",
            "(ambient|environment|chamber)temp(erature)?|aux\\d{1,2}"),
    CYCLE(UnitKind.NONE, "cycle(index|number|count|no|id|c)?|cyc|cyccount|totalcycle|zyklus|循环(号|序号)?", "cyclep"),
    STEP(UnitKind.NONE, "stepcount", "step(s|index|number|no|id)?|ns|line|工步(号|序号)?"),
    MODE(UnitKind.NONE, "command|md|steptype|stepname|stepstate|status|instructionname|工步类型|状态", "state|mode"),
    CHARGE_IN(UnitKind.CHARGE, "(charge|charging|chg)cap(acity)?|qcharge|充电容量"),
    CHARGE_OUT(UnitKind.CHARGE, "(discharge|discharging|dchg|dischg)cap(acity)?|qdischarge|放电容量"),
    CHARGE(UnitKind.CHARGE, "qqo|netcapacity", "capacity|cap|ahcounter|ahaccu|ah|amphours|容量", "qchargedischarge"),
    ENERGY_IN(UnitKind.ENERGY, "(charge|charging|chg)energy|energycharge"),
    ENERGY_OUT(UnitKind.ENERGY, "(discharge|discharging|dchg|dischg)energy|energydischarge"),
    ENERGY(UnitKind.ENERGY, "netenergy", "energy|ener|whcounter|whaccu|wh|watthours|能量"),
    FREQUENCY(UnitKind.NONE, "freqhz");

    /** Words that say whose voltage or current it is. */
    private static final String OWNERS = "ch(annel)?\\d{1,3}|pack|module|batt?|battery|cell|meas(ured)?|actual";

    private static final Pattern BRACKETED =
            Pattern.compile("(.+?)\\s*[(\\[]([^()\\[\\]]*)[)\\]]|(.+?)(?:\\s*/\\s*| in |,\\s*)([^/]+)");
    private static final Pattern LAST_WORD = Pattern.compile("(.+)[ _]([^ _]+)");
    private static final int LONGEST_HEADING = 80;
    static final int MOST_COLUMNS = 500;

    /**
     * A column that fits.
     *
     * @param factor to the base unit; 1 when no unit is named, and NaN for one that is not known
     * @param doubt the lowest is the best
     */
    record Match(int column, double factor, boolean hasUnit, int doubt) {}

    final UnitKind units;

    @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list.
    private final List<Pattern> names;

    Role(UnitKind units, String... names) {
        this.units = units;
        this.names = Stream.of(names).map(Pattern::compile).toList();
    }

    static boolean mayBeHeading(String cell) {
        return !cell.isEmpty()
                && cell.length() <= LONGEST_HEADING
                && "0123456789-+.".indexOf(cell.charAt(0)) < 0
                && cell.indexOf('\t') < 0;
    }

    static List<Role> fitting(String heading) {
        return Stream.of(values())
                .filter(role -> role.match(0, heading).isPresent())
                .toList();
    }

    /** Best first. */
    List<Match> matchesIn(Row header) {
        List<Match> matches = new ArrayList<>();
        for (int column = 0; column < Math.min(MOST_COLUMNS, header.cells().size()); column++) {
            match(column, header.cell(column)).ifPresent(matches::add);
        }
        matches.sort(Comparator.comparingInt(Match::doubt));
        return matches;
    }

    /** The unit that a heading names, whatever its name. */
    Match named(int column, String heading) {
        return splits(heading)
                .map(parts -> units.factor(parts[1]))
                .filter(OptionalDouble::isPresent)
                .findFirst()
                .map(factor -> new Match(column, factor.orElseThrow(), true, 0))
                .orElse(new Match(column, 1, false, 0));
    }

    private Optional<Match> match(int column, String heading) {
        if (!mayBeHeading(heading)) {
            return Optional.empty();
        }
        Optional<Match> withUnit = splits(heading)
                .flatMap(parts -> rank(parts[0]).stream()
                        .boxed()
                        // BioLogic's mean over the interval, <I>, comes after its reading at the row's time.
                        .map(rank -> 2 * rank + (heading.startsWith("<") ? 1 : 0))
                        .flatMap(doubt -> units.factor(parts[1]).stream()
                                .mapToObj(factor -> new Match(column, factor, true, doubt))))
                .findFirst();
        if (withUnit.isPresent()) {
            return withUnit;
        }
        OptionalDouble itself = this == VOLTAGE || this == CURRENT || this == CHARGE || this == ENERGY
                ? units.factor(heading)
                : OptionalDouble.empty();
        if (itself.isPresent()) {
            return Optional.of(new Match(column, itself.orElseThrow(), true, heading.length() > 2 ? 9 : 18));
        }
        // Without a unit, "Test" and "Step" are numbers and no times.
        if (rank(heading).isPresent() && !(units == UnitKind.TIME && heading.matches("(?i)(test|step)\\W*"))) {
            return Optional.of(new Match(
                    column,
                    1,
                    false,
                    2 * rank(heading).orElseThrow() + (this == TIME || units == UnitKind.NONE ? 0 : 10)));
        }
        return splits(heading)
                .limit(
                        BRACKETED
                                        .matcher(Normalizer.normalize(heading, Normalizer.Form.NFKC))
                                        .matches()
                                ? 1
                                : 0)
                .filter(parts -> rank(parts[0]).isPresent())
                .findFirst()
                .map(parts -> new Match(column, Double.NaN, true, 20));
    }

    private static Stream<String[]> splits(String written) {
        String heading = Normalizer.normalize(written, Normalizer.Form.NFKC);
        Matcher marked = BRACKETED.matcher(heading);
        Matcher worded = marked.matches() ? marked : LAST_WORD.matcher(heading);
        if (!worded.matches()) {
            return Stream.empty();
        }
        int first = worded.group(1) != null ? 1 : 3;
        return Stream.<String[]>of(new String[] {worded.group(first), worded.group(first + 1)});
    }

    private OptionalInt rank(String name) {
        String plain = Names.plain(Normalizer.normalize(name, Normalizer.Form.NFKC));
        return IntStream.range(0, names.size())
                .filter(at -> names.get(at).matcher(plain).matches())
                .findFirst();
    }
}
