package cellfarm.agent.engine;

import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;

/**
 * Holds voltages on an instrument that regulates in one direction at a time.
 *
 * @param mostA the step's own limit, as a magnitude
 */
record VoltageHolder(Leases leases, double mostA) {
    private static final long LONGEST_MILLIS = 600_000;
    private static final double NEAR_V = 0.01;
    private static final double PAST_V = 0.002;
    private static final double IDLE_A = 0.005;
    private static final long SETTLES_MICROS = 50_000;
    /** The least that a cell's instant resistance is of its DC resistance. */
    private static final double INSTANT_SHARE = 0.25;

    Program hold(double wantedV, double leastRateHz, Progress progress, long remainingMillis, Reading last) {
        Plan plan = leases.plan();
        double voltageV =
                Math.max(plan.limits().minVoltageV(), Math.min(plan.limits().maxVoltageV(), wantedV));
        int sign = voltageV >= plan.restedV(last) ? 1 : -1;
        double limitA = fullA(sign);
        if (Math.abs(last.voltageV() - voltageV) < NEAR_V) {
            // Taking over at the voltage needs little more than the current that got there, and more could overshoot.
            limitA = Math.min(
                    limitA,
                    Math.max(
                            1.1 * Math.abs(last.currentA()), 2 * plan.cellType().chargeEndCurrentA()));
        }
        double excessV = Math.max(0, sign * (last.voltageV() - voltageV));
        double expectedA = sign * last.currentA()
                - excessV / (INSTANT_SHARE * plan.cellType().resistanceOhm());
        // A group steps its other units down on what it measures, so it must measure often.
        double rateHz = Math.max(
                Math.max(leastRateHz, leases.rateHz(limitA)), plan.channel().units() > 1 ? Leases.FAST_HZ : 0);
        long millis = Math.min(LONGEST_MILLIS, leases.millis(limitA, rateHz, remainingMillis));
        return leases.program(
                new Output.Voltage(voltageV, sign * limitA, sign * Math.max(0, Math.min(limitA, expectedA)), millis),
                rateHz,
                progress);
    }

    /** Whether the voltage is missed for want of the other direction, or of current that is allowed. */
    boolean isStale(Program playing, Reading reading) {
        if (!(playing.output() instanceof Output.Voltage held) || reading.timeMicros() < SETTLES_MICROS) {
            return false;
        }
        int sign = held.limitCurrentA() >= 0 ? 1 : -1;
        double pastV = sign * (reading.voltageV() - held.voltageV());
        return (pastV > PAST_V && sign * reading.currentA() < IDLE_A)
                || (pastV < -PAST_V
                        && held.peakCurrentA() < fullA(sign)
                        && sign * reading.currentA() > 0.98 * held.peakCurrentA());
    }

    private double fullA(int sign) {
        return Math.min(mostA, leases.plan().continuousA(sign > 0));
    }
}
