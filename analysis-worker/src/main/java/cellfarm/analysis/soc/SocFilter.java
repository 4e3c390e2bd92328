package cellfarm.analysis.soc;

import static cellfarm.analysis.soc.Hypothesis.CURVE;
import static cellfarm.analysis.soc.Hypothesis.EARLIER;
import static cellfarm.analysis.soc.Hypothesis.FAST;
import static cellfarm.analysis.soc.Hypothesis.GAIN;
import static cellfarm.analysis.soc.Hypothesis.LASTING;
import static cellfarm.analysis.soc.Hypothesis.OFFSET;
import static cellfarm.analysis.soc.Hypothesis.SIDE;
import static cellfarm.analysis.soc.Hypothesis.SLOW;
import static cellfarm.analysis.soc.Hypothesis.SOC;
import static cellfarm.analysis.soc.Hypothesis.UNMODELLED;

import cellfarm.analysis.capacity.Measured;
import cellfarm.analysis.model.Cholesky;
import cellfarm.core.message.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * Tracks SoC by counting charge and correcting with the voltage. It is a bank of extended Kalman filters that start
 * across the whole range: where the OCV curve is flat several survive, and their spread is part of sigma. The model's
 * own errors are states, so that hearing the same wrong voltage for an hour does not make the filter sure of it.
 */
public final class SocFilter {
    public static final int METHOD_VERSION = 1;

    private static final double WINDOW_S = 2;
    private static final double SPACING_SOC = 0.04;
    private static final double NEGLIGIBLE_LOG_WEIGHT = -20;
    /** The chance that a stated start has nothing to do with the cell. */
    private static final double WRONG_START = 0.01;

    // The assumed errors, as standard deviations. docs/state.md lists them.
    private static final double OFFSET_C_RATE = 0.01;
    private static final double OFFSET_S = 30 * 86_400;
    private static final double GAIN_FULL_SWINGS = 200;
    private static final double COUNT_PER_ROOT_SWING = 0.003;
    private static final double RESISTANCE_SOC = 0.3;
    private static final double CURVE_SOC = 0.3;
    private static final double CURVE_SHIFT_SOC = 0.005;
    private static final double UNMODELLED_SHARE = 0.1;
    private static final double UNMODELLED_S = 200;
    private static final double RESTED_C_RATE = 0.05;
    private static final double EARLIER_C_RATE = 1;
    private static final double EARLIER_S = 400;
    private static final double LASTING_SHARE = 0.1;
    private static final double LASTING_SOC = 1;
    private static final double CURVE_V_PER_COLD = 0.01;
    private static final double NOISE_SHARE = 0.5;
    private static final double NOISE_OF_VOLTAGE = 0.001;

    private final EquivalentCell cell;
    private final Measured start;
    private final List<Hypothesis> bank;
    private final Load load;

    private record Saved(Measured start, List<Hypothesis> bank, Load load) {}

    /** The model's errors under the present load. Hypotheses share them, or the one that claimed the least would win. */
    private record Doubt(double noiseV, double passingV, double lastingV) {}

    /** A start that nobody knows. */
    public SocFilter(EquivalentCell cell) {
        this(cell, new Measured(0.5, 10));
    }

    /** The start is a SoC from 0 to 1. */
    public SocFilter(EquivalentCell cell, Measured start) {
        this(cell, new Saved(start, List.of(), new Load()));
    }

    private SocFilter(EquivalentCell cell, Saved saved) {
        this.cell = cell;
        this.start = saved.start();
        this.bank = new ArrayList<>(saved.bank());
        this.load = saved.load();
    }

    /** Carries on exactly where {@link #save} left off, with the same model. */
    public static SocFilter restore(EquivalentCell cell, String saved) {
        return new SocFilter(cell, Json.read(saved, Saved.class));
    }

    public String save() {
        return Json.toText(new Saved(start, bank, load));
    }

    public void add(Observation sample) {
        boolean first = bank.isEmpty();
        if (first) {
            load.start(cell, sample);
            load.coldFactor = cell.coldFactor(sample.temperatureC());
            boolean loaded = Math.abs(sample.currentA()) > RESTED_C_RATE * cell.capacityAh();
            fillBank(false, RESTED_C_RATE * cell.capacityAh(), loaded ? 0.2 : 0.95);
            fillBank(
                    true,
                    Math.max(Math.abs(sample.currentA()), EARLIER_C_RATE * cell.capacityAh()),
                    loaded ? 0.8 : 0.05);
        }
        load.add(cell, sample);
        if (first || load.timeS - load.fromTimeS >= WINDOW_S) {
            load.coldFactor =
                    Double.isNaN(sample.temperatureC()) ? load.coldFactor : cell.coldFactor(sample.temperatureC());
            Doubt doubt = doubt();
            for (Hypothesis each : bank) {
                predict(each, doubt);
                correct(each, doubt);
            }
            load.clearSums();
            thinBank();
        }
    }

    /** From 0 to 1, at the latest sample. */
    public Measured soc() {
        if (bank.isEmpty()) {
            return start;
        }
        Measured corrected = mixture(SOC);
        double soc = corrected.value() + (load.netAh - load.fromNetAh) / cell.capacityAh();
        return new Measured(Math.max(0, Math.min(1, soc)), corrected.sigma());
    }

    /** How many times the model's the cell's fast resistances are, at the model's temperature. */
    public Measured resistanceFactor() {
        Measured error = bank.isEmpty() ? new Measured(0, cell.resistanceSigma()) : mixture(FAST);
        return new Measured(1 + error.value(), error.sigma());
    }

    private Measured mixture(int state) {
        double total = 0;
        double sum = 0;
        double squares = 0;
        for (Hypothesis each : bank) {
            double weight = Math.exp(each.logWeight);
            total += weight;
            sum += weight * each.mean[state];
            squares += weight * (each.mean[state] * each.mean[state] + each.covariance[state][state]);
        }
        double mean = sum / total;
        return new Measured(mean, Math.sqrt(Math.max(0, squares / total - mean * mean)));
    }

    private void fillBank(boolean loadedBefore, double earlierA, double chance) {
        double width = SPACING_SOC * 0.6;
        double spread = Math.sqrt(Math.max(1e-4, start.sigma() * start.sigma() - width * width));

        for (int at = -26; at <= 26; at++) {
            double soc = start.value() + at * SPACING_SOC;
            if (soc < -SPACING_SOC / 2 || soc > 1 + SPACING_SOC / 2) {
                continue;
            }
            double slowOhm = load.coldFactor * (cell.resistanceOhm(soc, 1e6) - cell.resistanceOhm(soc, 5));
            double[] sigmas = {
                width,
                OFFSET_C_RATE,
                cell.capacitySigma(),
                resistanceSigma(),
                2 * resistanceSigma(),
                1,
                0,
                earlierA * slowOhm,
                0.7,
                1
            };
            Hypothesis each = new Hypothesis();
            for (int state = 0; state < Hypothesis.STATES; state++) {
                each.covariance[state][state] = sigmas[state] * sigmas[state];
            }
            each.mean[SOC] = Math.max(0, Math.min(1, soc));
            double density = new NormalDistribution(null, start.value(), spread).density(soc);
            each.logWeight = Math.log(chance * (density + WRONG_START / Math.max(1, spread * spread)));
            each.loadedBefore = loadedBefore;
            bank.add(each);
        }
    }

    /** Half of the correction for temperature may be wrong. */
    private double resistanceSigma() {
        return Math.hypot(cell.resistanceSigma(), Math.log(load.coldFactor) / 2);
    }

    private Doubt doubt() {
        double soc = mixture(SOC).value();
        double factor = resistanceFactor().value();
        double polarisationV =
                Math.sqrt(load.recentA2) * load.coldFactor * Math.max(1, factor) * cell.resistanceOhm(soc, 60);
        // The further the cell is from the one that was modelled, the less the model's polarisation is worth.
        double strangeness = Math.abs(Math.log(load.coldFactor * factor));
        return new Doubt(
                Math.hypot(
                        NOISE_OF_VOLTAGE * cell.ocvV().at(0.5),
                        NOISE_SHARE * Math.max(Math.abs(load.dropV(cell, soc, false)), polarisationV)),
                UNMODELLED_SHARE * polarisationV,
                LASTING_SHARE * (1 + 2 * strangeness) * polarisationV);
    }

    private void predict(Hypothesis each, Doubt doubt) {
        double stepS = load.timeS - load.fromTimeS;
        double moved = (load.netAh - load.fromNetAh) / cell.capacityAh();
        double passed = load.passedAh / cell.capacityAh();
        each.mean[SOC] += moved;
        each.couple(SOC, GAIN, moved);
        // A cycler at rest opens the circuit and logs an exact zero, which has no offset.
        each.couple(SOC, OFFSET, passed > 0 ? -stepS / 3600 : 0);
        each.covariance[SOC][SOC] +=
                COUNT_PER_ROOT_SWING * COUNT_PER_ROOT_SWING * passed + load.unloggedSoc * load.unloggedSoc;
        each.relax(OFFSET, stepS / OFFSET_S, OFFSET_C_RATE);
        each.relax(GAIN, passed / GAIN_FULL_SWINGS, 0.1);
        each.relax(FAST, Math.abs(moved) / RESISTANCE_SOC, resistanceSigma());
        each.relax(SLOW, Math.abs(moved) / RESISTANCE_SOC, 2 * resistanceSigma());
        each.relax(CURVE, Math.abs(moved) / CURVE_SOC + load.unloggedSoc / CURVE_SOC, 1);
        each.relax(UNMODELLED, stepS / UNMODELLED_S, doubt.passingV());
        each.relax(LASTING, Math.abs(moved) / LASTING_SOC, 1);
        each.relax(EARLIER, stepS / EARLIER_S, 0);
        each.mean[SOC] = Math.max(0, Math.min(1, each.mean[SOC]));
    }

    private void correct(Hypothesis each, Doubt doubt) {
        // The window's mean voltage belongs to its mean charge.
        double soc = each.mean[SOC] + (load.sumNetAh / load.samples - load.netAh) / cell.capacityAh();
        double reach = Math.max(0.005, Math.min(0.1, 1.5 * each.sigma(SOC)));
        double hysteresisV = cell.hysteresisV().at(soc);
        double[] slopes = new double[Hypothesis.STATES];
        double slopeV = cell.ocvV().slope(soc, reach);
        slopes[FAST] = load.dropV(cell, soc, false);
        slopes[SLOW] = load.dropV(cell, soc, true);
        double coldV = CURVE_V_PER_COLD * Math.log(load.coldFactor);
        slopes[CURVE] = Math.hypot(Math.hypot(cell.ocvSigmaV().at(soc), coldV), CURVE_SHIFT_SOC * slopeV);
        slopes[LASTING] = doubt.lastingV();
        slopes[OFFSET] =
                load.passedAh > 0 ? -cell.capacityAh() * load.coldFactor * cell.resistanceOhm(soc, UNMODELLED_S) : 0;
        slopes[UNMODELLED] = 1;
        slopes[EARLIER] = 1;
        slopes[SIDE] = hysteresisV * (load.highestSide - load.lowestSide) / 2;
        double expectedV = cell.ocvV().at(soc)
                + hysteresisV * (load.highestSide + load.lowestSide) / 2
                + slopes[FAST]
                + slopes[SLOW]
                + Cholesky.dot(slopes, each.mean, Hypothesis.STATES);
        slopes[SOC] = slopeV;
        // What a straight line misses of the curve within reach.
        double bendV =
                (cell.ocvV().slope(soc + reach / 2, reach / 2) - cell.ocvV().slope(soc - reach / 2, reach / 2))
                        * reach
                        / 4;
        double noiseV = Math.hypot(doubt.noiseV(), bendV);
        each.correct(slopes, load.sumVoltageV / load.samples - expectedV, noiseV * noiseV);
        each.mean[SOC] = Math.max(0, Math.min(1, each.mean[SOC]));
        each.mean[FAST] = Math.max(-0.9, each.mean[FAST]);
        each.mean[SLOW] = Math.max(-1, each.mean[SLOW]);
    }

    /** Drops the hypotheses that the voltage has ruled out, and joins those that have met. */
    private void thinBank() {
        double best = bank.stream().mapToDouble(each -> each.logWeight).max().orElseThrow();
        bank.forEach(each -> each.logWeight -= best);
        bank.removeIf(each -> each.logWeight < NEGLIGIBLE_LOG_WEIGHT);
        // Once the earlier load has died away, it no longer tells hypotheses apart.
        bank.forEach(each -> each.loadedBefore &= each.sigma(EARLIER) > NOISE_OF_VOLTAGE);
        bank.sort(Comparator.comparing((Hypothesis each) -> each.loadedBefore)
                .thenComparingDouble(each -> each.mean[SOC]));
        for (int at = bank.size() - 1; at > 0; at--) {
            Hypothesis lower = bank.get(at - 1);
            Hypothesis upper = bank.get(at);
            if (lower.loadedBefore == upper.loadedBefore
                    && upper.mean[SOC] - lower.mean[SOC] < 0.3 * Math.min(lower.sigma(SOC), upper.sigma(SOC))) {
                lower.absorb(bank.remove(at));
            }
        }
    }
}
