package cellfarm.cli.dryrun;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.engine.Plan;
import cellfarm.agent.engine.StepEngine;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.agent.instrument.Reading;
import cellfarm.agent.safety.CellWatch;
import cellfarm.agent.safety.ChargePassed;
import cellfarm.core.cell.Limits;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Totals;
import cellfarm.simulator.cell.SimulatedCell;
import org.jspecify.annotations.Nullable;

/**
 * Plays programs on a simulated cell in strides far longer than a sample period. A stride in which the step would end,
 * or a limit be passed, is taken back and halved until it is one sample long.
 */
final class Strider {
    private static final double STRIDE_SOC = 0.02;
    /** Where the current depends on the voltage, it is only corrected between strides. */
    private static final double REGULATED_STRIDE_SOC = 0.005;

    private static final double GROWTH = 4;
    private static final double LONGEST_HOLD_STRIDE_S = 120;
    private static final double SLOW_SINE_HZ = 0.05;
    private static final int STAIRS_A_CYCLE = 16;

    private final Plan plan;
    private final StepEngine engine;
    private final SimulatedCell cell;
    private final Tally tally;
    private final CellWatch watch;
    private Reading last;
    private @Nullable String trip;
    private long playedMicros;
    private double rateHz;
    private double strideS;
    private boolean halted;

    Strider(Plan plan, StepEngine engine, SimulatedCell cell, Tally tally) {
        this.plan = plan;
        this.engine = engine;
        this.cell = cell;
        this.tally = tally;
        watch = new CellWatch(plan.regime(), plan.cellType(), ChargePassed.NONE, Totals.ZERO);
        last = reading(0);
        tally.note(last, cell.soc());
    }

    Reading last() {
        return last;
    }

    /** The safety check that would end the run, or null. */
    @Nullable
    String trip() {
        return trip;
    }

    /** Plays the engine's next program to its end or its halt. */
    void playNext() {
        Program program = engine.nextProgram(last);
        double shortestS = plan.channel().shortestLevelS();
        rateHz = shortestS > 0
                ? Math.max(1, Math.min(1 / shortestS, program.sampleRateHz()))
                : Amplifier.rateHzOf(program);
        playedMicros = 0;
        halted = false;
        if (program.fastStart()) {
            strideS = 0.001;
        }
        Output output = program.output();
        if (output instanceof Output.Current current) {
            play(output.durationMicros(), current.currentA(), null);
        } else if (output instanceof Output.Voltage hold) {
            play(output.durationMicros(), hold.limitCurrentA(), hold);
        } else if (output instanceof Output.Steps list) {
            list.levels().forEach(this::playLevel);
        } else {
            playSine((Output.Sine) output);
        }
        if (program.fastStart()) {
            tally.storeFastStart(playedMicros / 1e6, shortestS, rateHz, engine.logging());
        }
        engine.programEnded(playedMicros, !halted, last, tally.totals);
    }

    private void playLevel(Output.Current level) {
        strideS = Double.POSITIVE_INFINITY;
        play(level.durationMicros(), level.currentA(), null);
    }

    private void playSine(Output.Sine sine) {
        double frequencyHz = sine.frequencyHz();
        if (frequencyHz < SLOW_SINE_HZ) {
            int stairs = STAIRS_A_CYCLE * sine.cycles();
            double turnRad = 2 * Math.PI / STAIRS_A_CYCLE;
            for (int stair = 0; stair < stairs && !halted; stair++) {
                double meanA =
                        sine.amplitudeA() * (Math.cos(stair * turnRad) - Math.cos((stair + 1) * turnRad)) / turnRad;
                strideS = Double.POSITIVE_INFINITY;
                play(
                        Math.round((stair + 1.0) / stairs * sine.durationMicros()) - playedMicros,
                        sine.biasA() + meanA,
                        null);
            }
            return;
        }
        // Too fast to move the state of charge: its two peaks tell all.
        double swingV = sine.amplitudeA() * cell.trueImpedanceOhm(frequencyHz).abs();
        long halfMicros = sine.durationMicros() / 2;
        for (int sign = 1; sign >= -1 && !halted; sign -= 2) {
            long micros = sign > 0 ? halfMicros : sine.durationMicros() - halfMicros;
            cell.advanceAtCurrent(sine.biasA(), micros / 1e6);
            Reading mean = reading(playedMicros + micros);
            Reading peak = new Reading(
                    mean.timeMicros(),
                    mean.voltageV() + sign * swingV,
                    sine.biasA() + sign * sine.amplitudeA(),
                    mean.hottestC(),
                    mean.coldestC());
            accept(
                    peak,
                    tally.totals.after(
                            sine.biasA() + sign * sine.amplitudeA() * 2 / Math.PI, mean.voltageV(), micros / 1e6));
        }
    }

    private void play(long durationMicros, double currentA, Output.@Nullable Voltage hold) {
        long endMicros = playedMicros + durationMicros;
        long periodMicros = Math.round(1e6 / rateHz);
        long mostMicros = Long.MAX_VALUE;
        while (playedMicros < endMicros && !halted) {
            double longestS = longestStrideS(hold == null ? currentA : last.currentA(), hold != null);
            long micros = Math.min(Math.min(endMicros - playedMicros, mostMicros), Math.max(1000, (long)
                    (1e6 * Math.min(strideS, longestS))));
            SimulatedCell.State before = micros > periodMicros ? cell.snapshot() : null;
            Totals totals = advance(currentA, hold, micros / 1e6);
            Reading reading = reading(playedMicros + micros);
            tally.strides++;
            if (before != null
                    && (isPastLimit(reading) || endsEarly(reading, totals, playedMicros + micros == endMicros))) {
                cell.restore(before);
                mostMicros = Math.max(periodMicros, micros / 2);
            } else {
                accept(reading, totals);
                strideS = Math.max(Math.min(strideS, longestS), Math.min(longestS, GROWTH * micros / 1e6));
            }
        }
    }

    /** An ending by time needs no search: the program's length already is that time. */
    private boolean endsEarly(Reading reading, Totals totals, boolean atProgramEnd) {
        if (!atProgramEnd) {
            return engine.wouldEnd(reading, totals);
        }
        long earlierMicros = reading.timeMicros() - 1001;
        return engine.wouldEnd(
                new Reading(
                        earlierMicros, reading.voltageV(), reading.currentA(), reading.hottestC(), reading.coldestC()),
                totals);
    }

    private double longestStrideS(double currentA, boolean holds) {
        boolean steady = engine.stepType() == StepType.CC_CHARGE || engine.stepType() == StepType.CC_DISCHARGE;
        double socS =
                (steady ? STRIDE_SOC : REGULATED_STRIDE_SOC) * plan.cellType().capacityAh() * 3600 / Math.abs(currentA);
        return Math.min(
                Math.min(socS, engine.longestBlindS()),
                holds && currentA != 0 ? Math.max(LONGEST_HOLD_STRIDE_S, socS / 20) : socS);
    }

    private Totals advance(double currentA, Output.@Nullable Voltage hold, double durationS) {
        double beforeAh = cell.netChargeAh();
        if (hold == null) {
            cell.advanceAtCurrent(currentA, durationS);
        } else if (cell.currentToReachA(hold.voltageV(), Math.min(1, durationS)) * currentA <= 0) {
            cell.advanceAtCurrent(0, durationS);
        } else {
            cell.advanceAtVoltage(hold.voltageV(), Math.abs(currentA), durationS);
        }
        double meanA = (cell.netChargeAh() - beforeAh) * 3600 / durationS;
        boolean continues = Math.abs(last.currentA() - cell.currentA()) <= 0.1 * Math.abs(cell.currentA());
        return tally.totals.after(
                meanA, continues ? (last.voltageV() + cell.voltageV()) / 2 : cell.voltageV(), durationS);
    }

    private boolean isPastLimit(Reading reading) {
        Limits limits = plan.regime().limits();
        return reading.voltageV() > limits.maxVoltageV() + 1e-4 || reading.voltageV() < limits.minVoltageV() - 1e-4;
    }

    private void accept(Reading reading, Totals totals) {
        long micros = reading.timeMicros() - playedMicros;
        trip = watch.check(reading, micros, totals, engine.allowanceV(reading, totals));
        tally.store(last, reading, micros / 1e6, rateHz, engine.logging());
        tally.totals = totals;
        tally.note(reading, cell.soc());
        last = reading;
        playedMicros = reading.timeMicros();
        halted = engine.observe(reading, totals) || trip != null;
    }

    private Reading reading(long timeMicros) {
        double temperatureC = cell.temperatureC();
        return new Reading(timeMicros, cell.voltageV(), cell.currentA(), temperatureC, temperatureC);
    }
}
