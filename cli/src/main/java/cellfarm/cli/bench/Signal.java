package cellfarm.cli.bench;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.instrument.InstrumentEvent;
import cellfarm.agent.instrument.Output;
import cellfarm.agent.instrument.Program;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Totals;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** What a simulated amplifier sends at 1 kHz, read by the real driver: voltage, current and five temperatures. */
enum Signal {
    REST(new Output.Current(0, 60_000), StepType.REST),
    RAMP(new Output.Current(-20, 60_000), StepType.CC_DISCHARGE),
    SINE(new Output.Sine(5, 10, 600), StepType.IMPEDANCE);

    static final int CHUNK_SAMPLES = 1000;
    static final long CHUNK_MICROS = 1_000_000;
    static final double SINE_HZ = 10;

    @SuppressWarnings("ImmutableEnumChecker") // Both kinds of output are records of numbers.
    private final Output output;

    final StepType stepType;

    Signal(Output output, StepType stepType) {
        this.output = output;
        this.stepType = stepType;
    }

    /** A minute of it, a chunk a second. */
    List<Chunk> minute() throws IOException {
        SimulatedBench bench = SimulatedRack.bench(ScratchFarm.TYPE, 0, 1, Instant.EPOCH, Double.POSITIVE_INFINITY);
        List<Chunk> chunks = new ArrayList<>();
        try (Amplifier amplifier = Amplifier.nominal(bench.link(0), bench.clock())) {
            Calibration calibration = amplifier.calibration();
            amplifier.connect();
            amplifier.load(new Program(output, 1000, false, Program.Backstop.WIDE_OPEN));
            amplifier.start();
            List<Sample> open = new ArrayList<>();
            Totals totals = Totals.ZERO;
            Totals atFirst = totals;
            for (InstrumentEvent event = null;
                    !(event instanceof InstrumentEvent.Ended);
                    event = amplifier.poll(CHUNK_MICROS)) {
                if (event instanceof InstrumentEvent.Sampled sampled) {
                    Sample sample = sampled.sample();
                    totals = totals.after(
                            calibration.current().toUnits(sample.currentCounts()),
                            calibration.voltage().toUnits(sample.voltageCounts()),
                            1e-3);
                    atFirst = open.isEmpty() ? totals : atFirst;
                    open.add(sample);
                }
                if (open.size() == CHUNK_SAMPLES) {
                    chunks.add(Chunk.of(1, calibration, atFirst, totals, open));
                    open.clear();
                }
            }
        }
        return chunks;
    }
}
