package cellfarm.cli.bench;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Database;
import cellfarm.schema.ingest.RecordSink;
import cellfarm.schema.ingest.RecordStore;
import cellfarm.schema.queue.Channels;
import cellfarm.schema.queue.RackTables;
import cellfarm.schema.queue.RunQueue;
import cellfarm.schema.queue.Wishes;
import cellfarm.simulator.bench.SimulatedRack;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Runs of one step that repeats a minute of a signal for as long as is wanted, with no agent behind them. */
final class PreparedRuns {
    /** The start of the run and of its step come first. */
    static final int OPENING_RECORDS = 2;

    private static final int CHUNKS_A_COMMIT = 1000;

    record Run(long id, String channel) {}

    final List<Chunk> minute;
    private final Signal signal;
    private final Database database;

    PreparedRuns(Database database, Signal signal) throws IOException {
        this.database = database;
        this.signal = signal;
        minute = signal.minute();
    }

    static Hello hello(int firstChannel, int channels, long attempt) {
        return new Hello(
                ScratchFarm.AGENT,
                null,
                IntStream.range(firstChannel, firstChannel + channels)
                        .mapToObj(index -> new Hello.Channel(
                                SimulatedRack.channelName(index),
                                Amplifier.CAPABILITIES,
                                new Hello.Cell(SimulatedRack.cellId(index), ScratchFarm.TYPE.name())))
                        .toList(),
                new Hello.Origin(new UUID(0, 0), new UUID(0, 0), attempt),
                0);
    }

    /** A started run on each of some new channels. */
    List<Run> start(int firstChannel, int channels) {
        new Channels(database).register(hello(firstChannel, channels, 0));
        RegimeSource regime = RegimeSource.of("bench.yaml", "name: bench\nsteps: [Rest for 3650 days]\n");
        List<Run> runs = RackTables.decide(
                database,
                sql -> IntStream.range(firstChannel, firstChannel + channels)
                        .mapToObj(index -> {
                            Run run = new Run(
                                    RunQueue.submit(
                                            sql,
                                            SimulatedRack.cellId(index),
                                            "bench",
                                            regime,
                                            ScratchFarm.TYPE,
                                            new Demands(0, 0, 0),
                                            Wishes.NONE),
                                    SimulatedRack.channelName(index));
                            sql.execute(
                                    "UPDATE runs SET state = 'assigned', channel = ?, epoch = 1 WHERE id = ?",
                                    run.channel(),
                                    run.id());
                            return run;
                        })
                        .toList());
        RunEvent started = new RunEvent.Started(0, Instant.now(), minute.get(0).calibration());
        RunEvent stepStarted = new RunEvent.StepStarted(0, 1, 1, signal.stepType, 2, "bench", "", Totals.ZERO);
        new RecordStore(database)
                .storeAll(runs.stream()
                        .map(run -> new RecordSink.Delivery(
                                run.channel(), List.of(event(run, 1, started), event(run, 2, stepStarted))))
                        .toList());
        return runs;
    }

    /** The chunk of a second, counted from 0. */
    Chunk chunk(long second) {
        Chunk pattern = minute.get((int) (second % minute.size()));
        long shiftMicros = (second - second % minute.size()) * Signal.CHUNK_MICROS;
        return new Chunk(
                1,
                pattern.calibration(),
                afterMinutes(second / minute.size(), pattern.atFirst()),
                afterMinutes(second / minute.size(), pattern.atLast()),
                Arrays.stream(pattern.timesMicros())
                        .map(time -> time + shiftMicros)
                        .toArray(),
                pattern.voltageCounts(),
                pattern.currentCounts(),
                pattern.temperatureCounts());
    }

    private Totals afterMinutes(long minutes, Totals within) {
        Totals each = minute.get(minute.size() - 1).atLast();
        return new Totals(
                within.chargeAh() + (double) minutes * each.chargeAh(),
                within.dischargeAh() + (double) minutes * each.dischargeAh(),
                within.chargeWh() + (double) minutes * each.chargeWh(),
                within.dischargeWh() + (double) minutes * each.dischargeWh());
    }

    static RunRecord record(Run run, long second, byte[] payload) {
        return new RunRecord(run.id(), OPENING_RECORDS + 1 + second, RunRecord.Kind.CHUNK, payload);
    }

    /** Stores these seconds of each run, as an orchestrator would. */
    void extend(List<Run> runs, long fromSecond, long toSecond) {
        for (long first = fromSecond; first < toSecond; first += CHUNKS_A_COMMIT) {
            long from = first;
            List<byte[]> payloads = LongStream.range(from, Math.min(toSecond, from + CHUNKS_A_COMMIT))
                    .parallel()
                    .mapToObj(second -> ChunkCodec.encode(chunk(second)))
                    .toList();
            for (Run run : runs) {
                new RecordStore(database)
                        .store(
                                run.channel(),
                                IntStream.range(0, payloads.size())
                                        .mapToObj(at -> record(run, from + at, payloads.get(at)))
                                        .toList());
            }
        }
    }

    /** Ends the step and the run after so many seconds, which leaves jobs for the workers. */
    void finish(Run run, long seconds) {
        long endMicros = seconds * Signal.CHUNK_MICROS;
        Chunk last = chunk(seconds - 1);
        List<RunEvent> events = new ArrayList<>();
        if (signal == Signal.SINE) {
            events.add(new RunEvent.Excited(endMicros, 1, 0, List.of(Signal.SINE_HZ), 1000));
        }
        events.add(new RunEvent.StepEnded(
                endMicros, 1, "time", last.voltageV(last.size() - 1), last.currentA(last.size() - 1), last.atLast()));
        events.add(new RunEvent.StateChanged(endMicros, RunState.FINISHED, "", last.atLast()));
        new RecordStore(database)
                .store(
                        run.channel(),
                        IntStream.range(0, events.size())
                                .mapToObj(at -> event(run, OPENING_RECORDS + seconds + 1 + at, events.get(at)))
                                .toList());
    }

    private static RunRecord event(Run run, long sequence, RunEvent event) {
        return new RunRecord(run.id(), sequence, RunRecord.Kind.EVENT, Json.toBytes(event));
    }
}
