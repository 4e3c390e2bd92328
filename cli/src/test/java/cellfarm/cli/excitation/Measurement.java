package cellfarm.cli.excitation;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.channel.ChannelAgent;
import cellfarm.agent.group.ParallelGroup;
import cellfarm.agent.journal.Journal;
import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.analysis.impedance.Estimate;
import cellfarm.analysis.impedance.SampleSource;
import cellfarm.analysis.impedance.StepSpectrum;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.Command;
import cellfarm.core.message.Json;
import cellfarm.core.message.Reply;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.regime.reading.BuiltInRegimes;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.SimulatedCells;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Steps played by a real agent on a simulated amplifier, with what its journal then holds. */
final class Measurement implements Journal {
    final SimulatedCell cell;
    final List<RunEvent> events = new ArrayList<>();
    private final List<Chunk> chunks = new ArrayList<>();
    private final ChannelAgent agent;
    private byte[] assignment = {};

    Measurement(String type, double soc, int units) {
        cell = SimulatedCells.nominal(CellTypes.builtIn(type).orElseThrow(), soc);
        SimulatedBench bench = new SimulatedBench(cell, units, 7, Instant.EPOCH, Double.POSITIVE_INFINITY);
        List<Amplifier> amplifiers = IntStream.range(0, units)
                .mapToObj(unit -> Amplifier.nominal(bench.link(unit), bench.clock()))
                .toList();
        agent = new ChannelAgent(
                "ch01", units == 1 ? amplifiers.get(0) : new ParallelGroup(amplifiers), this, bench.clock(), 1_000_000);
        agent.step();
    }

    /** On a source-measure unit in place of the amplifier. */
    Measurement(String type, double soc, KeithleyDriver driver) {
        cell = SimulatedCells.nominal(CellTypes.builtIn(type).orElseThrow(), soc);
        SourceMeterBench bench = new SourceMeterBench(cell, driver.model().number(), 7, Instant.EPOCH);
        agent = new ChannelAgent(
                "ch01",
                driver.instrument(bench::open, bench.clock(), driver.nominalCalibration(0), 1),
                this,
                bench.clock(),
                60_000_000);
        agent.step();
    }

    static Measurement of(String type, double soc, String step) {
        return new Measurement(type, soc, 1).start(step).finish();
    }

    /** A built-in regime by its name, or one step. */
    static RegimeSource regime(String step) {
        return BuiltInRegimes.find(step)
                .orElseGet(() -> RegimeSource.of("test.yaml", "name: test\nsteps:\n  - " + step + "\n"));
    }

    Measurement start(String step) {
        return send(
                new Command(1, Command.Kind.START, 1, new Assignment(1, 1, "cell", cell.type(), regime(step), null)));
    }

    Measurement send(Command command) {
        CompletableFuture<Reply> reply = agent.submit(command);
        stepUntil(reply::isDone);
        assertThat(reply.join().reason()).isEmpty();
        return this;
    }

    Measurement finish() {
        stepUntil(() -> agent.status().run() == null);
        assertThat(only(RunEvent.StateChanged.class))
                .last()
                .extracting(RunEvent.StateChanged::state, RunEvent.StateChanged::reason)
                .containsExactly(RunState.FINISHED, "");
        return this;
    }

    void stepUntil(BooleanSupplier done) {
        for (int steps = 0; !done.getAsBoolean(); steps++) {
            if (steps > 20_000_000) {
                throw new AssertionError("stuck at " + agent.status());
            }
            agent.step();
        }
    }

    <T extends RunEvent> List<T> only(Class<T> type) {
        return events.stream().filter(type::isInstance).map(type::cast).toList();
    }

    SampleSource samples(long fromMicros, long toMicros) {
        return sink -> chunks.stream()
                .filter(chunk ->
                        chunk.timesMicros()[0] <= toMicros && chunk.timesMicros()[chunk.size() - 1] >= fromMicros)
                .forEach(chunk -> {
                    for (int row = 0; row < chunk.size(); row++) {
                        sink.accept(
                                (chunk.timesMicros()[row] - fromMicros) / 1e6,
                                chunk.voltageV(row),
                                chunk.currentA(row));
                    }
                });
    }

    Estimate estimate() {
        return StepSpectrum.ofWindows(events, excited -> samples(excited.fromMicros(), excited.timeMicros()));
    }

    double durationS() {
        return only(RunEvent.StepEnded.class).get(0).timeMicros() / 1e6;
    }

    @Override
    public void commit(List<RunRecord> records, byte[] checkpoint) {
        for (RunRecord entry : records) {
            if (entry.kind() == RunRecord.Kind.CHUNK) {
                chunks.add(ChunkCodec.decode(entry.payload()));
            } else {
                events.add(Json.read(entry.payload(), RunEvent.class));
            }
        }
    }

    @Override
    public Optional<byte[]> recoveredCheckpoint() {
        return Optional.empty();
    }

    @Override
    public void awaitDurable() {}

    @Override
    public void keepAssignment(byte[] kept) {
        assignment = kept;
    }

    @Override
    public byte[] keptAssignment() {
        return assignment;
    }

    @Override
    public Optional<String> trouble() {
        return Optional.empty();
    }
}
