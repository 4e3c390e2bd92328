package cellfarm.agent.instrument;

import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Sample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A short measurement at zero current: how the agent looks at a cell between programs, and confirms a halt.
 *
 * @param samples empty when the instrument refused to measure
 * @param fault what the instrument reported, if anything
 */
public record Probe(
        List<Sample> samples,
        Calibration calibration,
        @Nullable String fault) {
    // One period of 50 Hz mains, so that hum averages out.
    private static final Program PROGRAM =
            new Program(new Output.Current(0, 20), 1000, false, Program.Backstop.WIDE_OPEN);
    private static final long POLL_MICROS = 100_000;

    public static Probe take(Instrument instrument) throws IOException {
        instrument.load(PROGRAM);
        instrument.start();
        List<Sample> samples = new ArrayList<>();
        String fault = null;
        InstrumentEvent event = null;
        while (!(event instanceof InstrumentEvent.Ended)) {
            event = instrument.poll(POLL_MICROS);
            if (event instanceof InstrumentEvent.Sampled sampled) {
                samples.add(sampled.sample());
            } else if (event instanceof InstrumentEvent.Fault reported && fault == null) {
                fault = reported.message();
                instrument.halt();
            }
        }
        instrument.isolate();
        return new Probe(List.copyOf(samples), instrument.calibration(), fault);
    }

    /** The mean of the samples, or empty without any. */
    public Optional<Reading> mean() {
        if (samples.isEmpty()) {
            return Optional.empty();
        }
        int[] temperatureCounts = new int[Sample.SENSORS];
        Arrays.setAll(temperatureCounts, sensor -> meanOf(sample -> sample.temperatureCounts()[sensor]));
        Sample mean = new Sample(0, meanOf(Sample::voltageCounts), meanOf(Sample::currentCounts), temperatureCounts);
        return Optional.of(Reading.of(mean, calibration));
    }

    private int meanOf(ToDoubleFunction<Sample> counts) {
        return (int) Math.round(samples.stream().mapToDouble(counts).average().orElseThrow());
    }
}
