package cellfarm.agent.engine;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Segment;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pulse train or a profile, played as lists that the instrument times by itself. */
final class PatternPlayer implements Player {
    /** A level and the rest after it then fit in one configuration, even at 1 kHz. */
    private static final long LONGEST_LEVEL_MILLIS = 30_000;
    /** Watts become amperes by a voltage that is at most this old. */
    private static final long LONGEST_POWER_LIST_MILLIS = 1000;

    private final Leases leases;
    private final Action.Pattern pattern;
    private final Progress atStart;
    private final long[] endsMillis;
    private final long passMillis;

    PatternPlayer(Leases leases, Action.Pattern pattern, Progress atStart) {
        this.leases = leases;
        this.pattern = pattern;
        this.atStart = atStart;
        endsMillis =
                pattern.segments().stream().mapToLong(Segment::durationMillis).toArray();
        for (int index = 1; index < endsMillis.length; index++) {
            endsMillis[index] += endsMillis[index - 1];
        }
        passMillis = endsMillis[endsMillis.length - 1];
    }

    @Override
    public StepType type() {
        return pattern.kind() == Action.Pattern.Kind.PULSES ? StepType.PULSES : StepType.PROFILE;
    }

    @Override
    public double boundS() {
        if (pattern.passes() > 0) {
            return 1 + pattern.passes() * (passMillis / 1e3);
        }
        Reading nominal = new Reading(0, leases.plan().cellType().nominalVoltageV(), 0, 0, 0);
        double meanA = pattern.segments().stream()
                        .mapToDouble(segment -> currentA(segment, nominal) * segment.durationMillis())
                        .sum()
                / passMillis;
        // A balanced pattern never fills or empties the cell, and rounding must not make its bound endless.
        return Math.abs(meanA) < leases.plan().cellType().capacityAh() / 1000
                ? Leases.UNTIMED_S
                : leases.boundS(meanA) + passMillis / 1e3;
    }

    @Override
    public Program next(Progress progress, long remainingMillis, Reading last) {
        long atMillis = progress.spentMicros() / 1000;
        boolean isPower = pattern.kind() == Action.Pattern.Kind.POWER_PROFILE;
        long untilMillis = Math.min(
                totalMillis(),
                atMillis + Math.min(remainingMillis, isPower ? LONGEST_POWER_LIST_MILLIS : Leases.LONGEST_MILLIS));
        List<Output.Current> levels = new ArrayList<>();
        double movedAs = 0;
        int pulses = 0;
        double previousA = 0;
        while (atMillis < untilMillis) {
            long inPassMillis = atMillis % passMillis;
            int found = Arrays.binarySearch(endsMillis, inPassMillis);
            int index = found >= 0 ? found + 1 : -found - 1;
            double currentA = currentA(pattern.segments().get(index), last);
            long millis =
                    Math.min(Math.min(endsMillis[index] - inPassMillis, untilMillis - atMillis), LONGEST_LEVEL_MILLIS);
            movedAs += Math.abs(currentA) * millis / 1e3;
            pulses += currentA == 0 && previousA != 0 ? 0 : 1;
            if (!levels.isEmpty() && (pulses > Output.Steps.MOST_PULSES || movedAs > leases.unattendedAs())) {
                break;
            }
            levels.add(new Output.Current(currentA, millis));
            previousA = currentA;
            atMillis += millis;
        }
        Output.Steps list = new Output.Steps(levels);
        return new Program(
                list,
                Math.max(Leases.FAST_HZ, leases.rateHz(0)),
                false,
                Program.Backstop.behind(leases.plan().limits()));
    }

    @Override
    public @Nullable String ending(Progress progress, Reading reading, Totals totals) {
        return progress.spentMicros() / 1000 >= totalMillis() ? COMPLETE : null;
    }

    private long totalMillis() {
        return pattern.passes() > 0 ? pattern.passes() * passMillis : Long.MAX_VALUE;
    }

    private double currentA(Segment segment, Reading last) {
        Plan plan = leases.plan();
        if (pattern.kind() != Action.Pattern.Kind.POWER_PROFILE) {
            return plan.currentA(segment.level(), atStart);
        }
        double currentA = plan.currentForPowerA(segment.level().value(), last);
        return Math.copySign(Math.min(Math.abs(currentA), plan.pulseA(currentA > 0)), currentA);
    }
}
