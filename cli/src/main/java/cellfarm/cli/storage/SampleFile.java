package cellfarm.cli.storage;

import blue.strategic.parquet.Hydrator;
import blue.strategic.parquet.ParquetReader;
import blue.strategic.parquet.ParquetWriter;
import blue.strategic.parquet.ValueWriter;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Scale;
import cellfarm.core.sample.Totals;
import cellfarm.schema.report.Recordings.StoredChunk;
import cellfarm.schema.storage.Archives.NumberedChunk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterators;
import java.util.stream.IntStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/**
 * A run's samples as Parquet, a row each, as laid out in docs/formats.md. The columns in units are for other programs;
 * the counts, with what each chunk's first row adds, give every chunk back exactly.
 */
final class SampleFile implements Iterator<NumberedChunk>, AutoCloseable {
    /** Its name is the format's version. */
    private static final MessageType SCHEMA = MessageTypeParser.parseMessageType("""
            message cellfarm_samples_v1 {
              required int64 test_time_us; required double voltage_v; required double current_a;
              optional double t1_c; optional double t2_c; optional double t3_c; optional double t4_c; optional double t5_c;
              required int32 cycle; required int32 step_count; required binary step_type (STRING);
              required int64 sequence; required int32 voltage_counts; required int32 current_counts;
              required int32 t1_counts; required int32 t2_counts; required int32 t3_counts; required int32 t4_counts; required int32 t5_counts;
              optional int32 chunk_samples; optional int32 fitted_sensors;
              optional double v_per_count; optional double offset_v; optional double a_per_count; optional double offset_a;
              optional double c_per_count; optional double offset_c;
              optional double first_charge_ah; optional double first_discharge_ah; optional double first_charge_wh; optional double first_discharge_wh;
              optional double last_charge_ah; optional double last_discharge_ah; optional double last_charge_wh; optional double last_discharge_wh;
            }""");

    private static final int TIME = SCHEMA.getFieldIndex("test_time_us");
    private static final int TEMPERATURES = SCHEMA.getFieldIndex("t1_c");
    private static final int STEP = SCHEMA.getFieldIndex("step_count");
    private static final int SEQUENCE = SCHEMA.getFieldIndex("sequence");
    private static final int COUNTS = SCHEMA.getFieldIndex("voltage_counts");
    private static final int SIZE = SCHEMA.getFieldIndex("chunk_samples");
    private static final int SCALES = SCHEMA.getFieldIndex("v_per_count");
    private static final int TOTALS = SCHEMA.getFieldIndex("first_charge_ah");

    private record Row(StoredChunk stored, int index) {}

    private final ParquetReader<Object[], Object[], Integer> reader;
    private final Iterator<Object[]> rows;

    /** Opens a file to read its chunks in order. */
    SampleFile(Path file) throws IOException {
        String format = ParquetReader.readMetadata(file.toFile())
                .getFileMetaData()
                .getSchema()
                .getName();
        if (!format.equals(SCHEMA.getName())) {
            throw new BadInputException(
                    file.toString(), 0, "its format is " + format + ", which this cellfarm cannot read; upgrade it");
        }
        reader = ParquetReader.spliterator(file.toFile(), new Fields(), path -> SCHEMA.getFieldIndex(path[0]));
        rows = Spliterators.iterator(reader);
    }

    static void write(Path file, Iterator<StoredChunk> chunks) throws IOException {
        try (ParquetWriter<Row> writer = ParquetWriter.writeFile(SCHEMA, file.toFile(), SampleFile::writeRow)) {
            while (chunks.hasNext()) {
                StoredChunk stored = chunks.next();
                for (int index = 0; index < stored.chunk().size(); index++) {
                    writer.write(new Row(stored, index));
                }
            }
        }
    }

    /** By reading them all. */
    static long countSamples(Path file) {
        try (SampleFile chunks = new SampleFile(file)) {
            long samples = 0;
            while (chunks.hasNext()) {
                samples += chunks.next().chunk().size();
            }
            return samples;
        } catch (IOException e) {
            throw new ExplainedException("cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    @Override
    public boolean hasNext() {
        return rows.hasNext();
    }

    @Override
    public NumberedChunk next() {
        Object[] first = rows.next();
        int size = (Integer) first[SIZE];
        List<Sample> samples = new ArrayList<>(size);
        samples.add(sampleOf(first));
        while (samples.size() < size) {
            samples.add(sampleOf(rows.next()));
        }
        Calibration calibration = new Calibration(
                scaleOf(first, SCALES), scaleOf(first, SCALES + 2), scaleOf(first, SCALES + 4), (Integer)
                        first[SIZE + 1]);
        return new NumberedChunk(
                (Long) first[SEQUENCE],
                Chunk.of(
                        (Integer) first[STEP],
                        calibration,
                        totalsOf(first, TOTALS),
                        totalsOf(first, TOTALS + 4),
                        samples));
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private static void writeRow(Row row, ValueWriter out) {
        Chunk chunk = row.stored().chunk();
        int at = row.index();
        put(out, TIME, chunk.timesMicros()[at], chunk.voltageV(at), chunk.currentA(at));
        for (int sensor = 0; sensor < Sample.SENSORS; sensor++) {
            if (chunk.calibration().isFitted(sensor)) {
                put(out, TEMPERATURES + sensor, chunk.temperatureC(sensor, at));
            }
        }
        put(out, STEP - 1, row.stored().cycle(), chunk.stepCount(), row.stored().stepType());
        put(out, SEQUENCE, row.stored().sequence(), chunk.voltageCounts()[at], chunk.currentCounts()[at]);
        for (int sensor = 0; sensor < Sample.SENSORS; sensor++) {
            put(out, COUNTS + 2 + sensor, chunk.temperatureCounts()[sensor][at]);
        }
        if (at == 0) {
            Calibration calibration = chunk.calibration();
            put(out, SIZE, chunk.size(), calibration.fittedSensors());
            put(
                    out,
                    SCALES,
                    calibration.voltage().perCount(),
                    calibration.voltage().offset());
            put(
                    out,
                    SCALES + 2,
                    calibration.current().perCount(),
                    calibration.current().offset());
            put(
                    out,
                    SCALES + 4,
                    calibration.temperature().perCount(),
                    calibration.temperature().offset());
            putTotals(out, TOTALS, chunk.atFirst());
            putTotals(out, TOTALS + 4, chunk.atLast());
        }
    }

    private static void putTotals(ValueWriter out, int column, Totals totals) {
        put(out, column, totals.chargeAh(), totals.dischargeAh(), totals.chargeWh(), totals.dischargeWh());
    }

    /** Into neighbouring columns. */
    private static void put(ValueWriter out, int firstColumn, Object... values) {
        for (int index = 0; index < values.length; index++) {
            out.write(SCHEMA.getFieldName(firstColumn + index), values[index]);
        }
    }

    private static Sample sampleOf(Object[] row) {
        int[] temperatures = IntStream.range(0, Sample.SENSORS)
                .map(sensor -> (Integer) row[COUNTS + 2 + sensor])
                .toArray();
        return new Sample((Long) row[TIME], (Integer) row[COUNTS], (Integer) row[COUNTS + 1], temperatures);
    }

    private static Scale scaleOf(Object[] row, int column) {
        return new Scale((Double) row[column], (Double) row[column + 1]);
    }

    private static Totals totalsOf(Object[] row, int column) {
        return new Totals(
                (Double) row[column], (Double) row[column + 1], (Double) row[column + 2], (Double) row[column + 3]);
    }

    /** Gathers a row's values by their place in the schema. */
    private static final class Fields implements Hydrator<Object[], Object[], Integer> {
        @Override
        public Object[] start() {
            return new Object[SCHEMA.getFieldCount()];
        }

        @Override
        public Object[] add(Object[] row, Integer column, Object value) {
            row[column] = value;
            return row;
        }

        @Override
        public Object[] finish(Object[] row) {
            return row;
        }
    }
}
