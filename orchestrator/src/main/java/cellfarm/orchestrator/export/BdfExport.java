package cellfarm.orchestrator.export;

import cellfarm.core.input.ExplainedException;
import cellfarm.core.message.Json;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.Sample;
import cellfarm.schema.report.Recordings;
import cellfarm.schema.report.Recordings.Recording;
import cellfarm.schema.report.Recordings.StoredChunk;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;

/** A recording as a BDF table, made piece by piece so that memory does not grow with the run. One thread at a time. */
public final class BdfExport {
    private static final List<String> COLUMNS = List.of(
            "Test Time / s",
            "Voltage / V",
            "Current / A",
            "Unix Time / s",
            "Cycle Count / 1",
            "Step Count / 1",
            "Step Type",
            "Charging Capacity / Ah",
            "Discharging Capacity / Ah",
            "Charging Energy / Wh",
            "Discharging Energy / Wh",
            "Temperature T1 / degC",
            "Temperature T2 / degC",
            "Temperature T3 / degC",
            "Temperature T4 / degC",
            "Temperature T5 / degC");
    private static final int MICROS_DECIMALS = 6;
    private static final int COUNTER_DECIMALS = 9;
    private static final int SAMPLES_A_PIECE = 16_384;
    private static final int MAX_CHUNKS_A_PIECE = 64;

    private final Recordings recordings;
    private final Recording recording;
    private final long startedAtMicros;
    private final List<Counter> counters = Counter.ofRun();
    private final CsvBytes csv = new CsvBytes();
    private int chunksAPiece = SAMPLES_A_PIECE / Chunk.MAX_SAMPLES;
    private long sequence;
    private long samples;
    private int stepCount;
    private String stepType = "";

    public BdfExport(Recordings recordings, Recording recording) {
        this.recordings = recordings;
        this.recording = recording;
        // A run that has not started has no samples to date.
        startedAtMicros = ChronoUnit.MICROS.between(
                Instant.EPOCH, Objects.requireNonNullElse(recording.startedAt(), Instant.EPOCH));
        COLUMNS.forEach(csv::text);
        csv.endRow();
    }

    /** A cell's id as a file name that is safe on every system and in a header. */
    public static String fileName(String cellId) {
        String stem = cellId.replaceAll("[^A-Za-z0-9._+-]", "_")
                .replaceFirst("^[.+-]", "_")
                .replaceFirst("(?i)^(?=(con|prn|aux|nul|com\\d|lpt\\d)($|\\.))", "_");
        // The hash keeps apart two cells whose ids differ only in what was replaced.
        return (stem.equals(cellId) ? stem : stem + "-" + Integer.toHexString(cellId.hashCode())) + ".bdf.csv";
    }

    /** The content of {@code x.bdf.metadata.json}. */
    public static JsonNode metadata(Recording recording) {
        ObjectNode metadata = Json.MAPPER
                .createObjectNode()
                .put("format", "cellfarm-bdf-metadata")
                .put("version", 1)
                .put("bdf_version", "1.3");
        metadata.setAll(Json.MAPPER.<ObjectNode>valueToTree(recording));
        ObjectNode sensors = metadata.putObject("temperature_sensors");
        for (int sensor = 0; sensor < Sample.SENSORS; sensor++) {
            sensors.put("T" + (sensor + 1), sensor == Sample.HEAT_SINK ? "heat sink" : "cell");
        }
        return metadata;
    }

    /** The file's next bytes; none at its end. Throws rather than end short. */
    public byte[] nextPiece() {
        List<StoredChunk> chunks = recordings.chunks(recording, sequence, chunksAPiece);
        long samplesBefore = samples;
        chunks.forEach(this::write);
        if (!chunks.isEmpty()) {
            long fitting = (long) SAMPLES_A_PIECE * chunks.size() / (samples - samplesBefore);
            chunksAPiece = (int) Math.min(MAX_CHUNKS_A_PIECE, fitting);
        } else if (samples != recording.samples()) {
            throw new ExplainedException("run " + recording.run() + " should hold " + recording.samples()
                    + " samples, but the database has " + samples);
        }
        return csv.take();
    }

    private void write(StoredChunk stored) {
        Chunk chunk = stored.chunk();
        if (chunk.stepCount() != stepCount) {
            stepCount = chunk.stepCount();
            stepType = bdfStepType(stored);
        }
        int voltageDecimals = CsvBytes.decimalsFor(chunk.calibration().voltage());
        int currentDecimals = CsvBytes.decimalsFor(chunk.calibration().current());
        int temperatureDecimals = CsvBytes.decimalsFor(chunk.calibration().temperature());
        double[][] totals =
                counters.stream().map(counter -> counter.through(chunk)).toArray(double[][]::new);
        for (int row = 0; row < chunk.size(); row++) {
            csv.fixedPoint(chunk.timesMicros()[row], MICROS_DECIMALS);
            csv.number(chunk.voltageV(row), voltageDecimals);
            csv.number(chunk.currentA(row), currentDecimals);
            csv.fixedPoint(startedAtMicros + chunk.timesMicros()[row], MICROS_DECIMALS);
            csv.fixedPoint(stored.cycle(), 0);
            csv.fixedPoint(stepCount, 0);
            csv.text(stepType);
            for (double[] total : totals) {
                csv.number(total[row], COUNTER_DECIMALS);
            }
            for (int sensor = 0; sensor < Sample.SENSORS; sensor++) {
                csv.number(chunk.temperatureC(sensor, row), temperatureDecimals);
            }
            csv.endRow();
        }
        sequence = stored.sequence();
        samples += chunk.size();
    }

    /** BDF's suggested names. A hold takes the direction in which it starts. */
    private static String bdfStepType(StoredChunk firstOfStep) {
        return switch (firstOfStep.stepType()) {
            case "cc_charge" -> "CC_CHG";
            case "cc_discharge" -> "CC_DCH";
            case "cv_hold" -> meanCurrentA(firstOfStep.chunk()) < 0 ? "CV_DCH" : "CV_CHG";
            case "impedance" -> "EIS";
            default -> firstOfStep.stepType().toUpperCase(Locale.ROOT);
        };
    }

    private static double meanCurrentA(Chunk chunk) {
        return IntStream.range(0, chunk.size())
                .mapToDouble(chunk::currentA)
                .average()
                .orElseThrow();
    }
}
