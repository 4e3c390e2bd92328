package cellfarm.analysis.cycling;

import cellfarm.analysis.capacity.Measured;
import cellfarm.core.cell.CellType;
import cellfarm.core.run.StepType;
import cellfarm.schema.results.EndedStep;
import cellfarm.schema.results.StepResults;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** What a step's voltage says about the cell after the current has changed: pulses, relaxation and self-discharge. */
public final class Transients {
    private static final int METHOD_VERSION = 1;
    private static final double LEAST_C_RATE = 0.02;
    /** The gains of voltage and current together. */
    private static final double GAIN_SIGMA = 0.0011;

    private static final double STORAGE_S = 12 * 3600;
    /** How far a cell type's voltage table may be off in its slope. */
    private static final double TABLE_SLOPE_SIGMA = 0.2;

    private final EndedStep before;
    private final EndedStep step;
    private final StepTrace trace;
    private final CellType cell;
    private final List<StepResults.Indicator> found = new ArrayList<>();

    private Transients(EndedStep before, EndedStep step, StepTrace trace, CellType cell) {
        this.before = before;
        this.step = step;
        this.trace = trace;
        this.cell = cell;
    }

    /** For a run's first step, {@code before} is that step itself. */
    public static List<StepResults.Indicator> of(EndedStep before, EndedStep step, StepTrace trace, CellType cell) {
        Transients transients = new Transients(before, step, trace, cell);
        boolean jumps = Math.abs(step.endCurrentA() - before.endCurrentA()) > LEAST_C_RATE * cell.capacityAh()
                && step.uncertainAh() == 0
                && !trace.rows().isEmpty();
        if (jumps && isSteady(step) && step.durationS() <= PulseFinder.LONGEST_S) {
            transients.addPulse();
        } else if (jumps && step.type() == StepType.REST && isSteady(before)) {
            transients.addRelaxation();
        }
        if (step.type() == StepType.REST && step.durationS() >= STORAGE_S) {
            transients.addSelfDischarge();
        }
        return transients.found;
    }

    public static boolean isSteady(EndedStep step) {
        return step.type() == StepType.CC_CHARGE || step.type() == StepType.CC_DISCHARGE;
    }

    private void addPulse() {
        StepTrace.Row end = trace.rows().get(trace.rows().size() - 1);
        String method = String.format(Locale.ROOT, "pulse of %.3g A for %.3g s", step.endCurrentA(), step.durationS());
        if (isSteady(before) && before.endCurrentA() * step.endCurrentA() > 0) {
            add(
                    "dc_resistance_ohm",
                    resistanceOhm(end),
                    method + String.format(Locale.ROOT, " after %.3g A", before.endCurrentA()));
        } else if (before.type() == StepType.REST) {
            StepTrace.Row first = trace.rows().get(0);
            add(
                    "resistance_first_ohm",
                    resistanceOhm(first),
                    method + String.format(Locale.ROOT, ", read within %.3g s", first.timeS()));
            trace.at(1).ifPresent(row -> add("resistance_1s_ohm", resistanceOhm(row), method));
            trace.at(10).ifPresent(row -> add("resistance_10s_ohm", resistanceOhm(row), method));
            Measured ohm = resistanceOhm(end);
            add("resistance_end_ohm", ohm, method);
            double limitV = step.endCurrentA() > 0 ? cell.chargeVoltageV() : cell.cutoffVoltageV();
            double powerW = limitV * (limitV - before.endVoltageV()) * Math.signum(step.endCurrentA()) / ohm.value();
            add(
                    step.endCurrentA() > 0 ? "charge_power_w" : "discharge_power_w",
                    new Measured(1, ohm.sigma() / ohm.value()).times(powerW),
                    "HPPC, to " + limitV + " V; " + method);
        }
    }

    private void addRelaxation() {
        StepTrace.Row first = trace.rows().get(0);
        if (first.timeS() <= 0.15) {
            add(
                    "interrupt_resistance_ohm",
                    resistanceOhm(first),
                    String.format(Locale.ROOT, "current interrupt, read within %.3g s", first.timeS()));
        }
        trace.at(5)
                .ifPresent(row -> add(
                        "recovery_5s_v",
                        new Measured(Math.abs(row.voltageV() - before.endVoltageV()), Math.sqrt(2) * trace.noiseV()),
                        "the voltage regained 5 s after the load"));
        Relaxation.of(trace).ifPresent(fit -> {
            String method = "two exponentials fitted to the rest";
            Measured fastOhm = branchOhm(fit.fastV(), fit.fastS());
            add("relaxed_voltage_v", fit.finalV(), method);
            if (fit.slowS().value() < 2 * fit.fastS().value()) {
                // One process, shared out between the two at random.
                return;
            }
            add("relaxation_fast_ohm", fastOhm, method);
            add("relaxation_fast_s", fit.fastS(), method);
            add("relaxation_slow_ohm", branchOhm(fit.slowV(), fit.slowS()), method);
            add("relaxation_slow_s", fit.slowS(), method);
            add(
                    "surface_capacitance_f",
                    Measured.of(
                                    1,
                                    fastOhm.sigma() / fastOhm.value(),
                                    fit.fastS().sigma() / fit.fastS().value())
                            .times(fit.fastS().value() / fastOhm.value()),
                    method);
        });
    }

    /** A short load has not filled a slow branch. */
    private Measured branchOhm(Measured amplitudeV, Measured tauS) {
        double filledA = before.endCurrentA() * -Math.expm1(-before.durationS() / tauS.value());
        return new Measured(amplitudeV.value() / filledA, Math.abs(amplitudeV.sigma() / filledA));
    }

    /** The last quarter's slope. What relaxation still adds shows as a difference from the quarter before. */
    private void addSelfDischarge() {
        SimpleRegression third = slope(0.5, 0.75);
        SimpleRegression fourth = slope(0.75, 1);
        double soc = Math.max(0.02, Math.min(0.98, cell.ocv().socAt(step.endVoltageV())));
        double faradsF = 3600
                * cell.capacityAh()
                * 0.04
                / (cell.ocv().voltageAtV(soc + 0.02) - cell.ocv().voltageAtV(soc - 0.02));
        Measured leakA = Measured.of(
                        -fourth.getSlope(),
                        fourth.getSlopeStdErr(),
                        fourth.getSlope() - third.getSlope(),
                        TABLE_SLOPE_SIGMA * fourth.getSlope())
                .times(faradsF);
        String method = "the voltage's slope at rest, by the cell type's voltage table";
        add("self_discharge_a", leakA, method);
        add(
                "self_discharge_resistance_ohm",
                new Measured(1, Math.abs(leakA.sigma() / leakA.value())).times(step.endVoltageV() / leakA.value()),
                method);
    }

    private SimpleRegression slope(double fromShare, double toShare) {
        SimpleRegression line = new SimpleRegression();
        trace.rows().stream()
                .filter(row -> row.timeS() >= fromShare * step.durationS() && row.timeS() <= toShare * step.durationS())
                .forEach(row -> line.addData(row.timeS(), row.voltageV()));
        return line;
    }

    private Measured resistanceOhm(StepTrace.Row row) {
        double jumpA = row.currentA() - before.endCurrentA();
        double ohm = (row.voltageV() - before.endVoltageV()) / jumpA;
        return Measured.of(ohm, GAIN_SIGMA * ohm, Math.sqrt(2) * trace.noiseV() / jumpA);
    }

    /** All of these are positive. One that is not, by two sigma, is not determined. */
    private void add(String name, Measured measured, String method) {
        if (measured.value() > 2 * Math.abs(measured.sigma()) && Double.isFinite(measured.value())) {
            found.add(new StepResults.Indicator(
                    name,
                    measured.value(),
                    Math.abs(measured.sigma()),
                    new StepResults.Provenance(method, METHOD_VERSION, before.firstSequence(), step.lastSequence())));
        }
    }
}
