package cellfarm.agent.channel;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.group.ParallelGroup;
import cellfarm.agent.instrument.Instrument;
import cellfarm.agent.keithley.KeithleyDriver;
import cellfarm.agent.keithley.Model;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Json;
import cellfarm.core.message.Reply;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.sample.Certificate;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.cell.SimulatedCell;
import cellfarm.simulator.cell.SimulatedCells;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An agent on a simulated amplifier and cell, stepped by the test's own thread. */
final class Rig {
    static final CellType NMC = CellTypes.builtIn("nmc-20ah").orElseThrow();
    private static final int MOST_STEPS = 50_000_000;

    final SimulatedBench bench;
    final SimulatedCell cell;
    final MemoryJournal journal = new MemoryJournal();
    final int units;
    IntFunction<LinkOpener> linkOf;
    List<Certificate> certificates = List.of();
    private Supplier<Instrument> instrument = this::amplifiers;
    private Clock clock;
    ChannelAgent agent;
    long runId;

    Rig(double soc) {
        this(SimulatedCells.nominal(NMC, soc));
    }

    Rig(SimulatedCell cell) {
        this(cell, 1);
    }

    Rig(SimulatedCell cell, int units) {
        this.cell = cell;
        this.units = units;
        bench = new SimulatedBench(cell, units, 7, Instant.EPOCH, Double.POSITIVE_INFINITY);
        linkOf = bench::link;
        clock = bench.clock();
        restartAgent();
    }

    /** Replaces the agent without a word to the amplifier, as after a kill. */
    void restartAgent() {
        agent = new ChannelAgent("ch01", instrument.get(), journal, clock, 1_000_000, Recovery.DEFAULT, certificates);
        agent.step();
    }

    /** Moves the cell to a source-measure unit. The amplifier's bench then stands still. */
    SourceMeterBench moveTo(Model model) {
        SourceMeterBench meter = new SourceMeterBench(cell, model.number(), 7, Instant.EPOCH);
        KeithleyDriver driver = KeithleyDriver.DEFAULT.withModel(model);
        clock = meter.clock();
        instrument = () -> driver.instrument(meter::open, clock, driver.nominalCalibration(0), 1);
        restartAgent();
        return meter;
    }

    private Instrument amplifiers() {
        List<Amplifier> amplifiers = IntStream.range(0, units)
                .mapToObj(unit -> Amplifier.nominal(() -> linkOf.apply(unit).open(), bench.clock()))
                .toList();
        return units == 1 ? amplifiers.get(0) : new ParallelGroup(amplifiers);
    }

    /** Kills the agent, lets the amplifier play on alone, and starts another. */
    void kill(Duration outage) {
        bench.advance(outage);
        restartAgent();
    }

    ChannelStatus.State state() {
        return agent.status().state();
    }

    void stepTimes(int times) {
        for (int step = 0; step < times; step++) {
            agent.step();
        }
    }

    List<String> endings() {
        return events(RunEvent.StepEnded.class).stream()
                .map(RunEvent.StepEnded::endedBy)
                .toList();
    }

    static RegimeSource regime(String... steps) {
        return RegimeSource.of("test.yaml", "name: test\nsteps:\n  - " + String.join("\n  - ", steps) + "\n");
    }

    Reply start(RegimeSource regime) {
        runId++;
        return send(new Command(
                runId, Command.Kind.START, runId, new Assignment(runId, runId, "cell", cell.type(), regime, null)));
    }

    Reply send(Command.Kind kind) {
        return send(new Command(0, kind, runId, null));
    }

    Reply send(Command command) {
        CompletableFuture<Reply> reply = agent.submit(command);
        stepUntil(reply::isDone);
        return reply.join();
    }

    RunEvent.StateChanged run(String... steps) {
        return run(regime(steps));
    }

    RunEvent.StateChanged run(RegimeSource regime) {
        assertThat(start(regime).reason()).isEmpty();
        return runToEnd();
    }

    RunEvent.StateChanged runToEnd() {
        stepUntil(() -> agent.status().run() == null);
        return lastState();
    }

    RunEvent.StateChanged lastState() {
        List<RunEvent.StateChanged> changes = events(RunEvent.StateChanged.class);
        return changes.get(changes.size() - 1);
    }

    void stepFor(double durationS) {
        double untilS = cell.timeS() + durationS;
        stepUntil(() -> cell.timeS() >= untilS);
    }

    void stepUntil(BooleanSupplier done) {
        for (int steps = 0; !done.getAsBoolean(); steps++) {
            if (steps > MOST_STEPS) {
                throw new AssertionError("stuck at " + agent.status());
            }
            agent.step();
        }
    }

    <T extends RunEvent> List<T> events(Class<T> type) {
        return payloads(RunRecord.Kind.EVENT)
                .map(json -> Json.read(json, RunEvent.class))
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    List<Chunk> chunks() {
        return payloads(RunRecord.Kind.CHUNK).map(ChunkCodec::decode).toList();
    }

    List<Double> sampleTimesS() {
        return chunks().stream()
                .flatMap(chunk -> IntStream.range(0, chunk.size()).mapToObj(chunk::timeS))
                .toList();
    }

    private Stream<byte[]> payloads(RunRecord.Kind kind) {
        return journal.records.stream()
                .filter(entry -> entry.runId() == runId && entry.kind() == kind)
                .map(RunRecord::payload);
    }
}
