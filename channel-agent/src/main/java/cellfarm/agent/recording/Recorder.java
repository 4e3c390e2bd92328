package cellfarm.agent.recording;

import cellfarm.core.message.Json;
import cellfarm.core.regime.Logging;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Integrates every sample, thins them into chunks, and numbers chunks and events. Times are test time. */
public final class Recorder {

    // Long enough for a chunk's header not to matter at 1 Hz, short enough for a live plot.
    private static final long CHUNK_SPAN_MICROS = 30_000_000;
    // At rest, integrating noise of either sign would add charge and discharge that never flowed.
    private static final double REST_NOISE_A = 0.002;

    private final long runId;
    private final Calibration calibration;
    private final List<RunRecord> records = new ArrayList<>();
    private final OpenChunk open = new OpenChunk();
    private long nextSequence = 1;
    private long timeMicros;
    private Totals totals = Totals.ZERO;
    private int stepCount;
    private Logging logging = Logging.EVERY_SAMPLE;
    private boolean resting;
    private Totals atFirst = Totals.ZERO;
    private @Nullable Point lastStored;
    private @Nullable Point lastSeen;

    private record Point(Sample sample, double voltageV, double currentA, Totals totals) {}

    /**
     * A recorder between two commits.
     *
     * @param openChunk the samples that are in no record yet, as a chunk in Base64
     */
    public record State(
            long runId,
            Calibration calibration,
            long nextSequence,
            long timeMicros,
            Totals totals,
            int stepCount,
            @Nullable String openChunk) {}

    public Recorder(long runId, Calibration calibration) {
        this.runId = runId;
        this.calibration = calibration;
    }

    /** Carries on from a state. The samples that were still open become its first record. */
    public static Recorder restore(State state, Calibration calibration) {
        Recorder recorder = new Recorder(state.runId(), calibration);
        recorder.nextSequence = state.nextSequence();
        recorder.timeMicros = state.timeMicros();
        recorder.totals = state.totals();
        recorder.stepCount = state.stepCount();
        if (state.openChunk() != null) {
            recorder.append(RunRecord.Kind.CHUNK, java.util.Base64.getDecoder().decode(state.openChunk()));
        }
        return recorder;
    }

    public State state() {
        String openChunk = open.isEmpty() ? null : java.util.Base64.getEncoder().encodeToString(encodeOpen());
        return new State(runId, calibration, nextSequence, timeMicros, totals, stepCount, openChunk);
    }

    public long runId() {
        return runId;
    }

    public long timeMicros() {
        return timeMicros;
    }

    public Totals totals() {
        return totals;
    }

    public boolean hasRecords() {
        return !records.isEmpty();
    }

    /** Whether the open chunk is about half full, or more. */
    public boolean isFillingUp() {
        return open.size() > 0.45 * OpenChunk.MOST_SAMPLES;
    }

    /** Hands over the records made since the last call. */
    public List<RunRecord> takeRecords() {
        List<RunRecord> taken = List.copyOf(records);
        records.clear();
        return taken;
    }

    /** A program starts after the output was off until this time. */
    public void programStarted(long startMicros, int ofStep, Logging stepLogging, boolean isRest) {
        timeMicros = Math.max(timeMicros, startMicros);
        stepCount = ofStep;
        logging = stepLogging;
        resting = isRest;
        lastSeen = null;
    }

    /** The output stayed as last sampled until this time, then went off. */
    public void programEnded(long endMicros) {
        if (lastSeen != null) {
            integrate(lastSeen.currentA(), lastSeen.voltageV(), endMicros);
            storeLastSeen();
        }
        timeMicros = Math.max(timeMicros, endMicros);
    }

    /** A sample stands for the time since the one before it, so a pulse whose edges fall on samples is exact. */
    public void add(Sample sample, long atMicros) {
        double voltageV = calibration.voltage().toUnits(sample.voltageCounts());
        double currentA = calibration.current().toUnits(sample.currentCounts());
        integrate(currentA, voltageV, atMicros);
        Point point = new Point(
                new Sample(timeMicros, sample.voltageCounts(), sample.currentCounts(), sample.temperatureCounts()),
                voltageV,
                currentA,
                totals);
        if (lastSeen == null
                || lastStored == null
                || timeMicros - lastStored.sample().timeMicros() >= logging.periodS() * 1e6 - 0.5) {
            store(point);
        } else if (Math.abs(currentA - lastStored.currentA()) >= logging.currentChangeA()
                || Math.abs(voltageV - lastStored.voltageV()) >= logging.voltageChangeV()) {
            if (Math.abs(currentA - lastSeen.currentA()) >= logging.currentChangeA()) {
                storeLastSeen();
            }
            store(point);
        }
        lastSeen = point;
    }

    /** Records an event, after all the samples so far. */
    public void add(RunEvent event) {
        storeLastSeen();
        seal();
        timeMicros = Math.max(timeMicros, event.timeMicros());
        append(RunRecord.Kind.EVENT, Json.toBytes(event));
    }

    /** Counts a current that flowed unseen for a time. */
    public void assume(double currentA, double voltageV, long durationMicros) {
        totals = totals.after(currentA, voltageV, durationMicros / 1e6);
    }

    /** Records that samples are missing. The current is taken to have stayed as it was, give or take the amount. */
    public void missed(long fromMicros, long toMicros, String cause, double uncertainA) {
        if (lastSeen != null) {
            integrate(lastSeen.currentA(), lastSeen.voltageV(), toMicros);
        }
        add(new RunEvent.Gap(toMicros, fromMicros, cause, uncertainA * (toMicros - fromMicros) / 3.6e9));
    }

    private void integrate(double currentA, double voltageV, long untilMicros) {
        if (untilMicros > timeMicros) {
            if (!resting || Math.abs(currentA) > REST_NOISE_A) {
                totals = totals.after(currentA, voltageV, (untilMicros - timeMicros) / 1e6);
            }
            timeMicros = untilMicros;
        }
    }

    private void storeLastSeen() {
        if (lastSeen != null && !lastSeen.equals(lastStored)) {
            store(lastSeen);
        }
    }

    private void store(Point point) {
        if (open.isEmpty()) {
            atFirst = point.totals();
        }
        open.add(point.sample());
        lastStored = point;
        if (open.size() == OpenChunk.MOST_SAMPLES || open.spanMicros() >= CHUNK_SPAN_MICROS) {
            seal();
        }
    }

    private void seal() {
        if (!open.isEmpty()) {
            append(RunRecord.Kind.CHUNK, encodeOpen());
            open.clear();
        }
    }

    private byte[] encodeOpen() {
        return ChunkCodec.encode(open.toChunk(
                stepCount,
                calibration,
                atFirst,
                Objects.requireNonNull(lastStored).totals()));
    }

    private void append(RunRecord.Kind kind, byte[] payload) {
        records.add(new RunRecord(runId, nextSequence++, kind, payload));
    }
}
