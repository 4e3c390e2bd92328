package cellfarm.agent.engine;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.core.regime.Ending;
import cellfarm.core.regime.Step;
import java.util.stream.DoubleStream;

/** How long one of a step's programs may run unattended, and how fast it is sampled. */
record Leases(Plan plan, Step step) {
    static final long LONGEST_MILLIS = 3_600_000;
    static final double UNTIMED_S = 48 * 3600;
    static final double FAST_HZ = 10;

    /** The most of a cell's capacity that one program may move, and so the most that moves if the agent dies. */
    private static final double UNATTENDED_SHARE = 0.1;

    private static final double BOUND_CAPACITIES = 2;
    private static final double FAST_C_RATE = 1.5;
    private static final double AT_LIMIT_V = 0.02;
    private static final double SAMPLES_A_PROGRAM = 6000;

    double unattendedAs() {
        return UNATTENDED_SHARE * plan.cellType().capacityAh() * 3600;
    }

    /** In this time the current would fill or empty the cell twice over. */
    double boundS(double currentA) {
        return currentA == 0 ? UNTIMED_S : BOUND_CAPACITIES * plan.cellType().capacityAh() * 3600 / Math.abs(currentA);
    }

    double rateHz(double currentA) {
        boolean fast =
                Math.abs(currentA) > FAST_C_RATE * plan.cellType().capacityAh() || (currentA != 0 && endsAtALimit());
        return Math.max(
                fast ? FAST_HZ : 1,
                step.logging().periodS() > 0 ? 1 / step.logging().periodS() : 0);
    }

    /** Whole seconds, so that the last sample falls on the end; and short enough for the rate to last. */
    long millis(double currentA, double rateHz, long remainingMillis) {
        double leaseS = Math.min(unattendedAs() / Math.abs(currentA), SAMPLES_A_PROGRAM / rateHz);
        return Math.min(remainingMillis, Math.min(LONGEST_MILLIS, 1000 * Math.max(1, (long) leaseS)));
    }

    Program current(double currentA, double leastRateHz, Progress progress, long remainingMillis) {
        double rateHz = Math.max(leastRateHz, rateHz(currentA));
        return program(new Output.Current(currentA, millis(currentA, rateHz, remainingMillis)), rateHz, progress);
    }

    Program program(Output output, double rateHz, Progress progress) {
        // A program that brought no sample would be neither watched nor measured.
        double leastHz = 1e6 / output.durationMicros();
        return new Program(output, Math.max(rateHz, leastHz), progress.spentMicros() == 0, backstop());
    }

    private Program.Backstop backstop() {
        return Program.Backstop.behind(plan.limits())
                .endingAt(
                        endingsV(Ending.Direction.AT_MOST).max().orElse(Double.NEGATIVE_INFINITY),
                        endingsV(Ending.Direction.AT_LEAST).min().orElse(Double.POSITIVE_INFINITY));
    }

    private DoubleStream endingsV(Ending.Direction direction) {
        return step.endings().stream()
                .filter(ending -> ending.measure() == Ending.Measure.VOLTAGE && ending.direction() == direction)
                .mapToDouble(ending -> ending.threshold().value());
    }

    /** Such a step must be seen to end before the voltage has gone past the limit. */
    private boolean endsAtALimit() {
        for (Ending ending : step.endings()) {
            double voltageV = ending.threshold().value();
            if (ending.measure() == Ending.Measure.VOLTAGE
                    && (voltageV < plan.limits().minVoltageV() + AT_LIMIT_V
                            || voltageV > plan.limits().maxVoltageV() - AT_LIMIT_V)) {
                return true;
            }
        }
        return false;
    }
}
