package cellfarm.cli.analysis;

import cellfarm.analysis.impedance.ImpedancePoint;
import cellfarm.analysis.impedance.SampleSource;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.excitation.ExcitationKind;
import cellfarm.core.excitation.PrbsMode;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import cellfarm.schema.TestRun;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.SimulatedCells;
import cellfarm.simulator.cell.Sine;
import cellfarm.simulator.cell.Waveform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** A simulated cell under a current that is held between samples, as the amplifier plays and measures it. */
public final class HeldRecord implements SampleSource {
    public final SimulatedCell cell;
    final List<RunEvent> events = new ArrayList<>();
    long pauseMicros;
    public double ceilingV = Double.POSITIVE_INFINITY;
    private final List<double[]> samples = new ArrayList<>();
    private final Random random;
    private long nowMicros;
    private int stepCount = 1;

    public HeldRecord(String cellType, double soc, long seed) {
        cell = SimulatedCells.nominal(CellTypes.builtIn(cellType).orElseThrow(), soc);
        random = new Random(seed);
    }

    /** A 6-bit sequence, whose first period is left out of the window. */
    public HeldRecord prbs(double lowA, double highA, double clockHz, int rateHz, int periods) {
        int repeats = (int) Math.round(rateHz / clockHz);
        double[] stepsA = new double[63 * repeats];
        for (int bit = 0, register = 1; bit < 63; bit++) {
            register = (register << 1 | ((register >> 5) ^ (register >> 4)) & 1) & 63;
            Arrays.fill(stepsA, bit * repeats, (bit + 1) * repeats, (register & 1) == 1 ? highA : lowA);
        }
        List<Double> linesHz = IntStream.rangeClosed(1, 21)
                .mapToObj(line -> line * clockHz / 63)
                .toList();
        PrbsMode mode = lowA == 0 ? PrbsMode.CHARGE : highA == 0 ? PrbsMode.DISCHARGE : PrbsMode.BIPOLAR;
        return play(new RunEvent.Excited.Prbs(mode, clockHz, null, false), stepsA, rateHz, periods, linesHz, List.of());
    }

    /** Harmonics 1, 3, 5, 9 and 15 in 100 steps. */
    public HeldRecord multisine(double amplitudeA, double lowestHz, int rateHz, int periods) {
        int[] harmonics = {1, 3, 5, 9, 15};
        double[] stepsA = new double[(int) Math.round(rateHz / lowestHz)];
        Arrays.setAll(
                stepsA,
                row -> IntStream.of(harmonics)
                        .mapToDouble(line -> amplitudeA
                                * Math.sin(2 * Math.PI * line * (100 * row / stepsA.length) / 100 + line * line))
                        .sum());
        return play(
                null,
                stepsA,
                rateHz,
                periods,
                IntStream.of(harmonics).mapToObj(line -> line * lowestHz).toList(),
                IntStream.of(2, 4, 6, 7, 11).mapToObj(line -> line * lowestHz).toList());
    }

    public HeldRecord sine(double amplitudeA, double frequencyHz) {
        long fromMicros = nowMicros + 100_000;
        double omega = 2 * Math.PI * frequencyHz;
        for (int row = 0; row < 1100; row++) {
            cell.advance(new Waveform(0, 0, List.of(new Sine(amplitudeA, omega, omega * row / 1000))), 1e-3);
            sample(1000);
        }
        events.add(new RunEvent.Excited(nowMicros, stepCount, fromMicros, List.of(frequencyHz), 1000));
        return this;
    }

    private HeldRecord play(
            RunEvent.Excited.@Nullable Prbs prbs,
            double[] stepsA,
            int rateHz,
            int periods,
            List<Double> linesHz,
            List<Double> emptyHz) {
        ExcitationKind kind = prbs == null ? ExcitationKind.MULTISINE : ExcitationKind.PRBS;
        long fromMicros = 0;
        for (int period = 0; period <= periods; period++) {
            long pause = Math.round((double) pauseMicros * (1 + random.nextDouble()));
            if (pause > 0) {
                hold(0, (double) pause / 1e6);
                nowMicros += pause;
            }
            fromMicros = period == 1 ? nowMicros : fromMicros;
            for (double stepA : stepsA) {
                boolean limited = stepA > 0 && Double.isFinite(ceilingV);
                hold(limited ? Math.min(stepA, cell.currentToReachA(ceilingV, 1.0 / rateHz)) : stepA, 1.0 / rateHz);
                sample(1_000_000 / rateHz);
            }
        }
        events.add(new RunEvent.Excited(
                nowMicros,
                stepCount,
                fromMicros,
                linesHz,
                rateHz,
                kind,
                (double) stepsA.length / rateHz,
                emptyHz,
                prbs));
        return this;
    }

    private void hold(double currentA, double durationS) {
        cell.advance(new Waveform(currentA, cell.currentA() - currentA, List.of()), durationS);
    }

    private void sample(long afterMicros) {
        nowMicros += afterMicros;
        samples.add(new double[] {
            (double) nowMicros / 1e6,
            cell.voltageV() + 36.5e-6 * random.nextGaussian(),
            cell.currentA() + 343e-6 * random.nextGaussian()
        });
    }

    @Override
    public void forEach(Sink sink) {
        samples.forEach(sample -> sink.accept(sample[0], sample[1], sample[2]));
    }

    /** Records what was played since the last call as one step, and forgets it. */
    public void endStep(TestRun run) {
        List<Sample> counts = samples.stream()
                .map(sample -> new Sample(
                        Math.round(sample[0] * 1e6),
                        (int) Math.round(sample[1] * 1e6),
                        (int) Math.round(sample[2] * 1e5),
                        new int[] {250, 250, 250, 250, 250}))
                .toList();
        run.add(new RunEvent.StepStarted(
                counts.get(0).timeMicros(), stepCount, 1, StepType.IMPEDANCE, stepCount, "step", "", Totals.ZERO));
        for (int from = 0; from < counts.size(); from += 500) {
            List<Sample> part = counts.subList(from, Math.min(counts.size(), from + 500));
            run.add(Chunk.of(stepCount, TestRun.CALIBRATION, Totals.ZERO, Totals.ZERO, part));
        }
        events.forEach(run::add);
        run.add(new RunEvent.StepEnded(nowMicros, stepCount++, "complete", cell.voltageV(), 0, Totals.ZERO));
        events.clear();
        samples.clear();
    }

    double errorOhm(ImpedancePoint point) {
        return cell.trueImpedanceOhm(point.frequencyHz())
                .subtract(new Complex(point.realOhm(), point.imagOhm()))
                .abs();
    }

    public Path save(Path file) throws IOException {
        StringBuilder text = new StringBuilder("Test Time / s,Voltage / V,Current / A\n");
        forEach((timeS, voltageV, currentA) ->
                text.append(String.format(Locale.ROOT, "%.6f,%.7f,%.6f%n", timeS, voltageV, currentA)));
        return Files.writeString(file, text);
    }
}
