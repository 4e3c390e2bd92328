package cellfarm.agent.engine;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.core.regime.Action;
import cellfarm.core.regime.Logging;
import cellfarm.core.regime.Step;
import cellfarm.core.regime.Tone;

/** Chooses the next program of a step. */
final class Programs {
    /** The most of a cell's capacity that one program may move, and so the most that moves if the agent dies. */
    private static final double UNATTENDED_SHARE = 0.1;

    private static final long LONGEST_MILLIS = 3_600_000;
    private static final long LONGEST_HOLD_MILLIS = 600_000;
    private static final double FAST_C_RATE = 1.5;
    private static final double SAMPLES_PER_CYCLE = 200;
    private static final double NEAR_V = 0.01;

    private Programs() {}

    static Program next(Plan plan, Step step, Progress progress, long remainingMillis, Reading last) {
        Program.Backstop backstop = Program.Backstop.behind(plan.limits());
        if (step.action() instanceof Action.Sweep sweep) {
            Tone tone = sweep.tones().get(progress.part());
            Output sine = new Output.Sine(plan.resolve(tone.amplitude()), tone.frequencyHz(), tone.cycles());
            return new Program(sine, SAMPLES_PER_CYCLE * tone.frequencyHz(), false, backstop);
        }
        double currentA = step.action() instanceof Action.Current current
                ? plan.resolve(current.current())
                : step.action() instanceof Action.Hold hold ? holdLimitA(plan, hold.voltageV(), last) : 0;
        double capacityAh = plan.cellType().capacityAh();
        double rateHz = Math.max(Math.abs(currentA) > FAST_C_RATE * capacityAh ? 10 : 1, loggingRateHz(step.logging()));
        // Whole seconds, so that the last sample falls on the end; and short enough for the rate to last.
        double leaseS = Math.min(UNATTENDED_SHARE * capacityAh * 3600 / Math.abs(currentA), 6000 / rateHz);
        long millis = Math.min(remainingMillis, Math.min(LONGEST_MILLIS, 1000 * Math.max(1, (long) leaseS)));
        Output output = step.action() instanceof Action.Hold hold
                ? new Output.Voltage(hold.voltageV(), currentA, Math.min(millis, LONGEST_HOLD_MILLIS))
                : new Output.Current(currentA, millis);
        return new Program(output, rateHz, progress.spentMicros() == 0, backstop);
    }

    private static double loggingRateHz(Logging logging) {
        return logging.periodS() > 0 ? 1 / logging.periodS() : 0;
    }

    private static double holdLimitA(Plan plan, double voltageV, Reading last) {
        double restedV = last.voltageV() - last.currentA() * plan.cellType().resistanceOhm();
        boolean charges = voltageV >= restedV;
        double limitA = Math.min(
                plan.channelCurrentA(),
                charges ? plan.limits().maxChargeCurrentA() : plan.limits().maxDischargeCurrentA());
        if (Math.abs(last.voltageV() - voltageV) < NEAR_V) {
            // Taking over at the voltage needs no more than the current that got there, and more could overshoot.
            limitA = Math.min(
                    limitA,
                    Math.max(
                            1.1 * Math.abs(last.currentA()), 2 * plan.cellType().chargeEndCurrentA()));
        }
        return charges ? limitA : -limitA;
    }
}
