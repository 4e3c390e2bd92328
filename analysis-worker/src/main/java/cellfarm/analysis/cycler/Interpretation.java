package cellfarm.analysis.cycler;

import cellfarm.core.units.Numbers;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** How a file's numbers are to be taken, settled from its survey. What stays in doubt is refused, with the flag for it. */
final class Interpretation {
    /** Where the current's sign comes from. */
    enum Sign {
        AS_WRITTEN,
        REVERSED,
        FROM_MODE
    }

    private static final double MOST_CELL_V = 1500;
    private static final Map<String, Double> TIME_UNITS =
            Map.of("milliseconds", 1e-3, "seconds", 1.0, "minutes", 60.0, "hours", 3600.0, "days", 86_400.0);
    /** A column that moves this many times more or less than the current gives is no counter. */
    private static final double MOST_COUNTER_RATIO = 5;

    private static final double LONGEST_PLAUSIBLE_S = 10 * 365 * 86_400.0;

    final double timeFactor;
    final double voltageFactor;
    final Sign sign;
    /** The counters to go by, each with its factor to Ah or Wh. */
    final Map<Role, Double> counters = new EnumMap<>(Role.class);

    final Optional<Instant> startedAt;
    private final Layout layout;
    private final Survey survey;
    private final Notes notes;

    Interpretation(Layout layout, Survey survey, Dates dates, ReadOptions options, Notes notes) {
        this.layout = layout;
        this.survey = survey;
        this.notes = notes;
        layout.assumptions.forEach(notes::add);
        timeFactor = timeFactor(dates);
        chooseCounters(Role.CHARGE_IN, Role.CHARGE_OUT, Role.CHARGE, survey.passedAs, options);
        voltageFactor = voltageFactor(options);
        if (!counters.isEmpty()) {
            chooseCounters(Role.ENERGY_IN, Role.ENERGY_OUT, Role.ENERGY, survey.passedWs * voltageFactor, options);
        }
        sign = sign(options);
        dates.rewind();
        Entry first = survey.firstEntries().get(0);
        double startS = dates.epochS(first.date, layout.mark);
        startedAt =
                Double.isNaN(startS) ? Optional.empty() : Optional.of(Instant.ofEpochMilli(Math.round(1000 * startS)));
        if (dates.isInDoubt()) {
            notes.add(
                    "its dates may be day first or month first, and are read month first; --date-order dmy says otherwise");
        }
        if ((survey.lastTimeS - first.timeS) * timeFactor > LONGEST_PLAUSIBLE_S) {
            notes.add(String.format(
                    Locale.ROOT,
                    "the test lasts %.1f years, so its time is probably too large, as when seconds were taken for hours; the totals are as written, and --time-unit 1/3600 or ms corrects them",
                    (survey.lastTimeS - first.timeS) * timeFactor / 365.25 / 86_400));
        }
        if (survey.voltagesV.getMin() < 0) {
            notes.add("the voltage goes below zero, as in a symmetric or a reversed cell");
        }
    }

    /** A time without a unit is measured against the dates beside it, or else against the charge counter. */
    private double timeFactor(Dates dates) {
        if (layout.isDated()) {
            notes.add(layout.heading(Role.TIME) + " holds dates; the test time is counted from the first");
            return 1;
        }
        List<Entry> entries = survey.firstEntries();
        Entry first = entries.get(0);
        Entry later = entries.get(entries.size() - 1);
        if (first.timeS > 1000 && first.timeS < 1e8) {
            notes.add("the time starts at " + Numbers.format(first.timeS)
                    + ", so the file may be a later part of a test");
        }
        if (layout.hasTimeUnit() || layout.isClock()) {
            return 1;
        }
        dates.rewind();
        double ratio = -(dates.epochS(first.date, layout.mark) - dates.epochS(later.date, layout.mark))
                / (later.timeS - first.timeS);
        Optional<Map.Entry<String, Double>> dated = timeUnitNear(ratio, 0.4);
        Optional<Map.Entry<String, Double>> shown = dated.or(() -> timeUnitNear(countedSPerUnit(), 0.1));
        notes.add(layout.heading(Role.TIME) + " names no unit, and is read in "
                + shown.map(unit -> unit.getKey()
                                + (dated.isPresent() ? ", as the dates show" : ", as the charge counter shows"))
                        .orElse("seconds; --time-unit says otherwise"));
        return shown.map(Map.Entry::getValue).orElse(1.0);
    }

    private static Optional<Map.Entry<String, Double>> timeUnitNear(double seconds, double logTolerance) {
        return TIME_UNITS.entrySet().stream()
                .filter(unit -> Math.abs(Math.log(seconds / unit.getValue())) < logTolerance)
                .findFirst();
    }

    /** NaN unless both the current and the counter name their units. */
    private double countedSPerUnit() {
        List<Role> roles = countersAmong(Role.CHARGE_IN, Role.CHARGE_OUT, Role.CHARGE);
        return layout.hasUnit(Role.CURRENT) && !roles.isEmpty() && layout.hasUnit(roles.get(0))
                ? 3600 * movedUnderLoad(roles) / survey.passedUnderLoadAs
                : Double.NaN;
    }

    private double movedUnderLoad(List<Role> roles) {
        return roles.stream()
                .mapToDouble(role -> survey.tally(role).movedUnderLoad)
                .sum();
    }

    private List<Role> countersAmong(Role in, Role out, Role either) {
        boolean isPair = layout.has(in)
                && layout.has(out)
                && survey.tally(in).moved + survey.tally(out).moved >= survey.tally(either).moved / 2;
        return isPair ? List.of(in, out) : layout.has(either) ? List.of(either) : List.of();
    }

    private void chooseCounters(Role in, Role out, Role either, double passedPerS, ReadOptions options) {
        double integrated = passedPerS * timeFactor / 3600;
        List<Role> roles = countersAmong(in, out, either);
        boolean isCharge = either == Role.CHARGE;
        double ratio = isCharge && survey.passedUnderLoadAs > 0.5 * survey.passedAs
                ? movedUnderLoad(roles) / (survey.passedUnderLoadAs * timeFactor / 3600)
                : roles.stream().mapToDouble(role -> survey.tally(role).moved).sum() / integrated;
        if (roles.isEmpty() || ratio == 0) {
            if (isCharge && integrated > 0) {
                notes.add("it has no charge counter that moves, so charge is integrated from the logged rows");
            }
            return;
        }
        double factor =
                !layout.hasUnit(roles.get(0)) && isNear(ratio, 1000) && (!isCharge || layout.hasUnit(Role.CURRENT))
                        ? 1e-3
                        : 1;
        if (isCharge && !layout.hasUnit(roles.get(0))) {
            notes.add(layout.heading(roles.get(0)) + " names no unit, and is read in " + (factor == 1 ? "Ah" : "mAh"));
        }
        if (isCharge
                && options.get("current-unit").isEmpty()
                && options.get("time-unit").isEmpty()
                && DoubleStream.of(1e-3, 1e3, 60, 3600, 86_400, 1 / 60.0, 1 / 3600.0)
                        .anyMatch(off -> isNear(ratio * factor, off))) {
            throw layout.problem(
                    layout.header.line(),
                    "the charge counter is " + Numbers.format((float) (ratio * factor))
                            + " times what the current and the time give, so a unit is wrong; give --current-unit or --time-unit");
        }
        if (isCharge && Double.isFinite(ratio) && Math.abs(Math.log(ratio * factor)) > Math.log(MOST_COUNTER_RATIO)) {
            notes.add(String.format(
                    Locale.ROOT,
                    "%s moves %.3g times as much as the current and the time give, so it is taken for no charge counter, and charge is integrated; check the units",
                    layout.heading(roles.get(0)),
                    ratio * factor));
        } else if (isCharge || Math.abs(Math.log(ratio * factor)) < 0.3) {
            roles.forEach(role -> counters.put(role, factor));
        }
    }

    private double voltageFactor(ReadOptions options) {
        double countedWh = Math.max(
                survey.tally(Role.ENERGY).moved,
                survey.tally(Role.ENERGY_IN).moved + survey.tally(Role.ENERGY_OUT).moved);
        boolean countersSaySo = !counters.isEmpty()
                && layout.hasUnit(Role.ENERGY)
                && isNear(survey.passedWs * timeFactor / 3600 / countedWh, 1000);
        if (options.get("voltage-unit").isPresent()
                || !(countersSaySo
                        || (survey.voltagesV.getAverage() > MOST_CELL_V
                                && survey.voltagesV.getMax() < 1000 * MOST_CELL_V))) {
            return 1;
        }
        notes.add(layout.heading(Role.VOLTAGE) + " holds millivolts, and is read so; --voltage-unit V says otherwise");
        return 1e-3;
    }

    private Sign sign(ReadOptions options) {
        boolean isUnsigned = survey.currentsA.getMin() >= -Survey.REST_SHARE * survey.largestA();
        Optional<Boolean> given = options.either("positive", "charge", "discharge");
        if (given.isPresent()) {
            return given.get() ? Sign.AS_WRITTEN : Sign.REVERSED;
        }
        if (survey.positiveDischarges > Math.max(2 * survey.negativeDischarges, isUnsigned ? 0 : 2)) {
            notes.add(
                    isUnsigned
                            ? "the current is unsigned; its sign is taken from the state column or the counters"
                            : "positive current discharges in this file, and is turned round");
            return isUnsigned ? Sign.FROM_MODE : Sign.REVERSED;
        }
        // PyBaMM's one counter, of discharge, rises under positive current.
        if (!layout.has(Role.CHARGE_IN)
                && survey.tally(Role.CHARGE_OUT).followsCurrent > 0.9 * survey.passedAs * timeFactor / 3600
                && survey.voltageOpposes > 5 * survey.voltageFollows) {
            notes.add("positive current discharges in this file, and is turned round");
            return Sign.REVERSED;
        }
        boolean isConfirmed = survey.negativeDischarges > 0;
        if (!isConfirmed
                && survey.voltageOpposes >= 2
                && survey.voltageOpposes > (isUnsigned ? 0.3 : 1) * survey.voltageFollows) {
            throw layout.problem(
                    layout.header.line(),
                    "the voltage falls under positive current, so the sign is in doubt; give --positive discharge or --positive charge"
                            + (isUnsigned ? ", or export the column that tells charge from discharge" : ""));
        }
        return Sign.AS_WRITTEN;
    }

    private static boolean isNear(double ratio, double wanted) {
        return Math.abs(Math.log(ratio / wanted)) < 0.2;
    }
}
