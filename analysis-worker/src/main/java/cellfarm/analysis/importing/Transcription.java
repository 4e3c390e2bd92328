package cellfarm.analysis.importing;

import cellfarm.analysis.cycler.CyclerFile;
import cellfarm.analysis.cycler.Point;
import cellfarm.core.cell.CellType;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunState;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Scale;
import cellfarm.core.sample.Totals;
import cellfarm.schema.ingest.ImportedRun;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes a file's points as the records that a channel would have sent. */
final class Transcription {
    private static final int SAMPLES_A_CHUNK = 2048;
    /** The largest value keeps eight or nine digits. */
    private static final double COUNTS = 1e9;

    private static final Scale TEMPERATURE = new Scale(0.001, 0);

    private final ImportedRun run;
    private final CellType cell;
    private final Scale voltage;
    private final Scale current;
    private final double restingA;
    private final List<Point> unwritten = new ArrayList<>();
    private StepShape shape;
    private @Nullable Point last;
    private double zeroS;
    private int stepCount;
    private long stepSequence;
    private long stepStartMicros;
    private Totals atStepStart = Totals.ZERO;

    Transcription(ImportedRun run, CyclerFile file, CellType cell, Instant startedAt) {
        this.run = run;
        this.cell = cell;
        voltage = scaleFor(file.largestVoltageV());
        current = scaleFor(file.largestCurrentA());
        restingA = file.restingA();
        shape = new StepShape(restingA, cell.capacityAh());
        run.add(run.reserve(), new RunEvent.Started(0, startedAt, new Calibration(voltage, current, TEMPERATURE, 1)));
    }

    void add(Point point) {
        if (last == null) {
            zeroS = point.timeS();
            beginStep();
        } else if (point.step() != last.step() || shape.turnsToHold(point)) {
            endStep(last, false);
            beginStep();
        } else if (unwritten.size() == SAMPLES_A_CHUNK
                || Double.isNaN(point.temperatureC()) != Double.isNaN(last.temperatureC())) {
            writeChunk();
        }
        shape.add(point);
        unwritten.add(point);
        last = point;
    }

    void finish() {
        Point end = Objects.requireNonNull(last);
        endStep(end, true);
        run.add(run.reserve(), new RunEvent.StateChanged(micros(end), RunState.FINISHED, "", end.totals()));
        run.finish();
    }

    private void beginStep() {
        stepCount++;
        stepSequence = run.reserve();
        shape = new StepShape(restingA, cell.capacityAh());
    }

    /** A file does not say why a step ended. The analyses check an ending against the cell type before they trust it. */
    private void endStep(Point end, boolean endsFile) {
        writeChunk();
        StepType type = shape.type();
        boolean isAtEnd = type == StepType.REST || end.voltageV() <= 1.005 * cell.cutoffVoltageV();
        String endedBy = endsFile && !isAtEnd
                ? "interrupted"
                : type == StepType.REST ? "time" : type == StepType.CV_HOLD ? "current" : "voltage";
        run.add(
                stepSequence,
                new RunEvent.StepStarted(
                        stepStartMicros,
                        stepCount,
                        end.cycle(),
                        type,
                        0,
                        "step " + end.step() + " of the file",
                        "",
                        atStepStart));
        run.add(
                run.reserve(),
                new RunEvent.StepEnded(micros(end), stepCount, endedBy, end.voltageV(), end.currentA(), end.totals()));
        stepStartMicros = micros(end);
        atStepStart = end.totals();
    }

    private void writeChunk() {
        Point first = unwritten.get(0);
        boolean hasTemperature = !Double.isNaN(first.temperatureC());
        int size = unwritten.size();
        Chunk chunk = new Chunk(
                stepCount,
                new Calibration(voltage, current, TEMPERATURE, hasTemperature ? 1 : 0),
                first.totals(),
                unwritten.get(size - 1).totals(),
                new long[size],
                new int[size],
                new int[size],
                new int[Sample.SENSORS][size]);
        for (int row = 0; row < size; row++) {
            Point point = unwritten.get(row);
            chunk.timesMicros()[row] = micros(point);
            chunk.voltageCounts()[row] = (int) voltage.toCounts(point.voltageV());
            chunk.currentCounts()[row] = (int) current.toCounts(point.currentA());
            chunk.temperatureCounts()[0][row] = hasTemperature ? (int) TEMPERATURE.toCounts(point.temperatureC()) : 0;
        }
        run.add(chunk);
        unwritten.clear();
    }

    private long micros(Point point) {
        return Math.round(1e6 * (point.timeS() - zeroS));
    }

    private static Scale scaleFor(double largest) {
        return new Scale(Math.pow(10, Math.ceil(Math.log10(Math.max(largest, 1e-6) / COUNTS))), 0);
    }
}
