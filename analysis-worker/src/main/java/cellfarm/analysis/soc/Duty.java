package cellfarm.analysis.soc;

import cellfarm.analysis.capacity.Measured;
import java.util.stream.DoubleStream;

/**
 * What a cell is asked to deliver or take, from rest: its state of function.
 *
 * @param amount in amperes, or in watts if it is a power; positive charges
 * @param limitV the voltage that it must not pass
 */
public record Duty(double amount, boolean power, double durationS, double limitV) {
    private static final double Z_90 = 1.645;
    private static final int STEPS = 200;

    /** Whether the whole 90 % interval lies on one side of the duty. */
    public enum Verdict {
        MET,
        UNSURE,
        NOT_MET
    }

    /**
     * The cell's state as the duty begins.
     *
     * @param resistanceFactor its resistances over the model's, at the model's temperature
     */
    public record Condition(double soc, double temperatureC, Measured resistanceFactor) {}

    /**
     * The largest amount that the cell sustains for the time, with its 90 % interval, as magnitudes.
     *
     * @param sofPct that amount against the one asked
     */
    public record Outcome(Verdict verdict, double sofPct, double most, double low, double high, String unit) {}

    public Outcome judge(EquivalentCell cell, Condition condition) {
        double cold = cell.coldFactor(condition.temperatureC());
        Measured factor = condition.resistanceFactor();
        // Ten-second pulses say less about a long load.
        double logSigma = Math.hypot(
                Math.hypot(factor.sigma() / factor.value(), Math.log(cold) / 2), durationS > 30 ? 0.2 : 0.05);
        double[] mosts = DoubleStream.of(0, Z_90, -Z_90)
                .map(worse -> most(
                        cell.withCapacity(cell.capacityAh() * Math.exp(-worse * cell.capacitySigma()), 0),
                        condition.soc(),
                        cold * factor.value() * Math.exp(worse * logSigma)))
                .toArray();
        double asked = Math.abs(amount);
        Verdict verdict = mosts[1] >= asked ? Verdict.MET : mosts[2] < asked ? Verdict.NOT_MET : Verdict.UNSURE;
        return new Outcome(verdict, 100 * mosts[0] / asked, mosts[0], mosts[1], mosts[2], power ? "W" : "A");
    }

    private double most(EquivalentCell cell, double soc, double factor) {
        double low = 0;
        double high = 2 * cell.capacityAh() * 3600 / durationS * (power ? Math.max(limitV, cell.restedVoltageV(1)) : 1);
        for (int halving = 0; halving < 50; halving++) {
            double middle = (low + high) / 2;
            if (sustains(cell, soc, factor, Math.copySign(middle, amount))) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private boolean sustains(EquivalentCell cell, double startSoc, double factor, double tried) {
        double stepS = durationS / STEPS;
        double sign = Math.signum(tried);
        double[] branchesA = new double[cell.branches().size()];
        double soc = startSoc;
        for (int step = 0; step < STEPS; step++) {
            // Over one step the cell is a source behind a resistance.
            double sourceV = cell.ocvV().at(soc) + sign * cell.hysteresisV().at(soc);
            double ohm = factor * cell.resistanceOhm(soc, stepS);
            for (int at = 0; at < branchesA.length; at++) {
                Branch branch = cell.branches().get(at);
                branchesA[at] *= 1 - Branch.settled(branch.tauS(), stepS);
                sourceV += factor * branch.resistanceOhm().at(soc) * branchesA[at];
            }
            double currentA = power ? 2 * tried / (sourceV + Math.sqrt(sourceV * sourceV + 4 * ohm * tried)) : tried;
            soc += currentA * stepS / 3600 / cell.capacityAh();
            if (!(soc >= 0 && soc <= 1 && sign * (limitV - sourceV - currentA * ohm) >= 0)) {
                return false;
            }
            for (int at = 0; at < branchesA.length; at++) {
                branchesA[at] +=
                        currentA * Branch.settled(cell.branches().get(at).tauS(), stepS);
            }
        }
        return true;
    }
}
