package cellfarm.core.sample;

import java.nio.BufferUnderflowException;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.ArithmeticUtils;

/** The lossless stored form of a {@link Chunk}, as laid out in docs/formats.md. Any thread may call. */
public final class ChunkCodec {
    private static final String NAME = "chunk";
    private static final int VERSION = 1;
    private static final int SIZE_BITS = 12;
    private static final int USUAL_HEADER_SYMBOLS = 256;
    private static final int USUAL_SYMBOLS_A_SAMPLE = 9;

    private ChunkCodec() {}

    /** Throws {@link IllegalArgumentException} when the chunk breaks its own contract. */
    public static byte[] encode(Chunk chunk) {
        requireWellFormed(chunk);
        AnsWriter out = new AnsWriter(USUAL_HEADER_SYMBOLS + USUAL_SYMBOLS_A_SAMPLE * chunk.size());
        out.bits(chunk.size() - 1, SIZE_BITS);
        out.signed(chunk.stepCount());
        Calibration calibration = chunk.calibration();
        for (Scale scale : List.of(calibration.voltage(), calibration.current(), calibration.temperature())) {
            writeReal(scale.perCount(), 0, out);
            writeReal(scale.offset(), 0, out);
        }
        out.signed(calibration.fittedSensors());
        writeTotals(chunk.atFirst(), Totals.ZERO, out);
        writeTotals(chunk.atLast(), chunk.atFirst(), out);
        writeTimes(chunk.timesMicros(), out);
        long[][] scratch = new long[3][chunk.size()];
        writeCounts(chunk.voltageCounts(), scratch, out);
        writeCounts(chunk.currentCounts(), scratch, out);
        for (int[] counts : chunk.temperatureCounts()) {
            writeCounts(counts, scratch, out);
        }
        return Envelope.seal(VERSION, out.toBytes());
    }

    /** Throws {@link IllegalArgumentException}, naming the cause, on damage or an unknown version. */
    public static Chunk decode(byte[] encoded) {
        return decode(encoded, true);
    }

    /** As {@link #decode}, as if no sensor were fitted, in under half the time. The checksum still covers it all. */
    public static Chunk decodeWithoutTemperatures(byte[] encoded) {
        return decode(encoded, false);
    }

    private static Chunk decode(byte[] encoded, boolean withTemperatures) {
        try {
            AnsReader in = new AnsReader(Envelope.open(NAME, VERSION, encoded));
            int size = (int) in.bits(SIZE_BITS) + 1;
            int stepCount = toInt(in.signed());
            Calibration calibration = new Calibration(readScale(in), readScale(in), readScale(in), toInt(in.signed()));
            Totals atFirst = readTotals(Totals.ZERO, in);
            Totals atLast = readTotals(atFirst, in);
            long[] timesMicros = readTimes(size, in);
            long[] scratch = new long[size];
            int[] voltage = readCounts(scratch, in);
            int[] current = readCounts(scratch, in);
            int[][] temperatures = new int[Sample.SENSORS][];
            if (!withTemperatures) {
                Arrays.fill(temperatures, new int[size]);
                Calibration bare =
                        new Calibration(calibration.voltage(), calibration.current(), calibration.temperature(), 0);
                return new Chunk(stepCount, bare, atFirst, atLast, timesMicros, voltage, current, temperatures);
            }
            Arrays.setAll(temperatures, sensor -> readCounts(scratch, in));
            if (!in.isAtEnd()) {
                throw Envelope.damaged(NAME, "it does not end after its last sample");
            }
            return new Chunk(stepCount, calibration, atFirst, atLast, timesMicros, voltage, current, temperatures);
        } catch (BufferUnderflowException e) {
            throw Envelope.damaged(NAME, "it ends before its last sample");
        }
    }

    private static void requireWellFormed(Chunk chunk) {
        int size = chunk.size();
        if (size < 1 || size > Chunk.MAX_SAMPLES) {
            throw new IllegalArgumentException("a chunk holds 1 to " + Chunk.MAX_SAMPLES + " samples, not " + size);
        }
        if (chunk.voltageCounts().length != size
                || chunk.currentCounts().length != size
                || chunk.temperatureCounts().length != Sample.SENSORS
                || Arrays.stream(chunk.temperatureCounts()).anyMatch(counts -> counts.length != size)) {
            throw new IllegalArgumentException("a chunk needs each of its columns, all of one length");
        }
        for (int row = 1; row < size; row++) {
            if (chunk.timesMicros()[row] < chunk.timesMicros()[row - 1]) {
                throw new IllegalArgumentException("a chunk's time falls at row " + row);
            }
        }
    }

    /** Near values share their leading bits, which then cost nothing. */
    private static void writeReal(double value, double near, AnsWriter out) {
        out.unsigned(Double.doubleToRawLongBits(value) ^ Double.doubleToRawLongBits(near));
    }

    private static double readReal(double near, AnsReader in) {
        return Double.longBitsToDouble(in.unsigned() ^ Double.doubleToRawLongBits(near));
    }

    private static Scale readScale(AnsReader in) {
        return new Scale(readReal(0, in), readReal(0, in));
    }

    private static void writeTotals(Totals totals, Totals near, AnsWriter out) {
        writeReal(totals.chargeAh(), near.chargeAh(), out);
        writeReal(totals.dischargeAh(), near.dischargeAh(), out);
        writeReal(totals.chargeWh(), near.chargeWh(), out);
        writeReal(totals.dischargeWh(), near.dischargeWh(), out);
    }

    private static Totals readTotals(Totals near, AnsReader in) {
        return new Totals(
                readReal(near.chargeAh(), in),
                readReal(near.dischargeAh(), in),
                readReal(near.chargeWh(), in),
                readReal(near.dischargeWh(), in));
    }

    /** Intervals count in their common divisor, so that thinned samples pay only for the ticks they skip. */
    private static void writeTimes(long[] timesMicros, AnsWriter out) {
        out.signed(timesMicros[0]);
        if (timesMicros.length == 1) {
            return;
        }
        long[] intervals = new long[timesMicros.length - 1];
        long divisor = 0;
        for (int row = 0; row < intervals.length; row++) {
            intervals[row] = timesMicros[row + 1] - timesMicros[row];
            if (intervals[row] != divisor) {
                // Negative means that the subtraction overflowed.
                divisor = intervals[row] < 0 ? 1 : ArithmeticUtils.gcd(divisor, intervals[row]);
            }
        }
        long tickMicros = Math.max(1, divisor);
        out.unsigned(tickMicros);
        Arrays.setAll(intervals, row -> intervals[row] / tickMicros);
        writeColumn(new PredictorSearch(intervals, new long[intervals.length], new long[intervals.length]), out);
    }

    private static long[] readTimes(int size, AnsReader in) {
        long[] timesMicros = new long[size];
        timesMicros[0] = in.signed();
        if (size == 1) {
            return timesMicros;
        }
        long tickMicros = in.unsigned();
        long[] intervals = new long[size - 1];
        readColumn(intervals, in);
        for (int row = 1; row < size; row++) {
            timesMicros[row] = timesMicros[row - 1] + intervals[row - 1] * tickMicros;
            if (timesMicros[row] < timesMicros[row - 1]) {
                throw Envelope.damaged(NAME, "its time falls");
            }
        }
        return timesMicros;
    }

    private static void writeCounts(int[] counts, long[][] scratch, AnsWriter out) {
        long[] values = scratch[0];
        for (int row = 0; row < counts.length; row++) {
            values[row] = counts[row];
        }
        writeColumn(new PredictorSearch(values, scratch[1], scratch[2]), out);
    }

    private static int[] readCounts(long[] scratch, AnsReader in) {
        readColumn(scratch, in);
        int[] counts = new int[scratch.length];
        for (int row = 0; row < counts.length; row++) {
            counts[row] = toInt(scratch[row]);
        }
        return counts;
    }

    private static void writeColumn(PredictorSearch search, AnsWriter out) {
        search.best().write(out);
        int width = NoiseCode.bestWidth(search.residuals());
        out.bits(width, NoiseCode.WIDTH_BITS);
        if (width > 0) {
            NoiseCode noise = new NoiseCode(width);
            for (long residual : search.residuals()) {
                noise.write(residual, out);
            }
        }
    }

    private static void readColumn(long[] into, AnsReader in) {
        Predictor predictor = Predictor.read(in);
        int width = (int) in.bits(NoiseCode.WIDTH_BITS);
        if (width == 0) {
            Arrays.fill(into, 0);
        } else {
            new NoiseCode(width).read(into, in);
        }
        predictor.restore(into);
    }

    private static int toInt(long value) {
        if (value != (int) value) {
            throw Envelope.damaged(NAME, "a count does not fit in 32 bits");
        }
        return (int) value;
    }
}
