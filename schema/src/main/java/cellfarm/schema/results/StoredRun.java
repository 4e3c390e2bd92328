package cellfarm.schema.results;

import cellfarm.core.cell.CellType;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.StepType;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.Totals;
import cellfarm.schema.Database;
import cellfarm.schema.storage.Archives;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Reads one run. Every query follows an index over a bounded range, so none slows as the run grows. Its chunks come without their temperatures, whose means are in {@link #conditions}. */
public final class StoredRun {
    private static final int CHUNKS_A_PAGE = 64;

    private final Jdbi jdbi;
    private final long runId;

    public StoredRun(Database database, long runId) {
        this.jdbi = database.jdbi();
        this.runId = runId;
    }

    public long id() {
        return runId;
    }

    /** For queries that belong beside an analysis's own tables. */
    public <T> T read(Function<Handle, T> query) {
        return jdbi.withHandle(query::apply);
    }

    public CellType cellType() {
        String json = jdbi.withHandle(handle -> handle.select("SELECT cell_type FROM runs WHERE id = ?", runId)
                .mapTo(String.class)
                .one());
        return Json.read(json, CellType.class);
    }

    /** The ended steps in a range, in order. A gap between two steps counts towards the later. */
    public List<EndedStep> steps(int firstStepCount, int lastStepCount) {
        return jdbi.withHandle(handle -> handle.select("""
                        SELECT s.*, (SELECT coalesce(sum((e.event ->> 'uncertain_ah')::float8), 0) FROM run_events e
                                     WHERE e.run_id = s.run_id AND e.type = 'gap' AND e.sequence <= s.last_sequence
                                       AND e.sequence > coalesce(before.last_sequence, 0)) AS uncertain_ah
                        FROM steps s
                        LEFT JOIN LATERAL (SELECT last_sequence FROM steps b
                                           WHERE b.run_id = s.run_id AND b.step_count < s.step_count
                                           ORDER BY b.step_count DESC LIMIT 1) before ON true
                        WHERE s.run_id = ? AND s.step_count BETWEEN ? AND ? AND s.last_sequence IS NOT NULL
                        ORDER BY s.step_count""", runId, firstStepCount, lastStepCount)
                .map((row, context) -> stepOf(row))
                .list());
    }

    private static EndedStep stepOf(ResultSet row) throws SQLException {
        return new EndedStep(
                row.getInt("step_count"),
                StepType.valueOf(row.getString("step_type").toUpperCase(Locale.ROOT)),
                (row.getLong("end_time_us") - row.getLong("start_time_us")) / 1e6,
                row.getString("ended_by"),
                row.getDouble("end_voltage_v"),
                row.getDouble("end_current_a"),
                Json.read(row.getString("totals_at_start"), Totals.class),
                new Totals(
                        row.getDouble("charge_ah"),
                        row.getDouble("discharge_ah"),
                        row.getDouble("charge_wh"),
                        row.getDouble("discharge_wh")),
                row.getDouble("uncertain_ah"),
                row.getLong("first_sequence"),
                row.getLong("last_sequence"));
    }

    public List<Excitation> excitations(EndedStep step) {
        return jdbi.withHandle(handle -> handle.select("""
                        SELECT sequence, event FROM run_events
                        WHERE run_id = ? AND sequence BETWEEN ? AND ? AND type = 'excited'
                        ORDER BY sequence""", runId, step.firstSequence(), step.lastSequence())
                .map((row, context) -> new Excitation(
                        row.getLong("sequence"), (RunEvent.Excited) Json.read(row.getString("event"), RunEvent.class)))
                .list());
    }

    public List<RunEvent.Gap> gaps(EndedStep step) {
        return jdbi.withHandle(handle -> handle.select(
                        "SELECT event FROM run_events WHERE run_id = ? AND sequence BETWEEN ? AND ? AND type = 'gap'",
                        runId,
                        step.firstSequence(),
                        step.lastSequence())
                .map((row, context) -> (RunEvent.Gap) Json.read(row.getString("event"), RunEvent.class))
                .list());
    }

    /** Gives the chunks that reach into an excitation's window, a page at a time. */
    public void forEachChunk(Excitation excitation, Consumer<Chunk> consumer) {
        long next = jdbi.withHandle(
                handle -> handle.select("""
                        SELECT sequence FROM chunks WHERE run_id = ? AND last_time_us >= ?
                        ORDER BY last_time_us, sequence LIMIT 1""", runId, excitation.event().fromMicros())
                        .mapTo(Long.class)
                        .findOne()
                        .orElse(excitation.sequence()));
        forEachChunk(next, excitation.sequence(), consumer);
    }

    /** Gives a step's chunks in order, a page at a time. */
    public void forEachChunk(EndedStep step, Consumer<Chunk> consumer) {
        forEachChunk(step.firstSequence(), step.lastSequence(), consumer);
    }

    private void forEachChunk(long firstSequence, long lastSequence, Consumer<Chunk> consumer) {
        long next = firstSequence;
        while (true) {
            List<NumberedChunk> page = chunks(next, lastSequence, CHUNKS_A_PAGE);
            page.forEach(numbered -> consumer.accept(numbered.chunk()));
            if (page.size() < CHUNKS_A_PAGE) {
                return;
            }
            next = page.get(CHUNKS_A_PAGE - 1).sequence() + 1;
        }
    }

    /** By bisection, the step's last chunk that passes a test which, once failed, fails for every later chunk. */
    public Optional<Chunk> lastChunkWhere(EndedStep step, Predicate<Chunk> test) {
        Optional<Chunk> found = Optional.empty();
        long low = step.firstSequence();
        long high = step.lastSequence();
        while (low <= high) {
            long middle = (low + high) / 2;
            List<NumberedChunk> next = chunks(middle, high, 1);
            if (!next.isEmpty() && test.test(next.get(0).chunk())) {
                found = Optional.of(next.get(0).chunk());
                low = next.get(0).sequence() + 1;
            } else {
                high = middle - 1;
            }
        }
        return found;
    }

    private List<NumberedChunk> chunks(long firstSequence, long lastSequence, int most) {
        return jdbi.withHandle(handle -> handle.select("""
                        SELECT sequence, payload FROM chunks WHERE run_id = ? AND sequence BETWEEN ? AND ?
                        ORDER BY sequence LIMIT ?""", runId, firstSequence, lastSequence, most)
                .map((row, context) -> new NumberedChunk(
                        row.getLong("sequence"),
                        ChunkCodec.decodeWithoutTemperatures(Archives.require(runId, row.getBytes("payload")))))
                .list());
    }

    /** The means over a step's stored samples. */
    public Conditions conditions(EndedStep step) {
        return jdbi.withHandle(handle -> handle.select("""
                        SELECT sum(mean_voltage_v::float8 * samples) / sum(samples) AS voltage_v,
                               sum(mean_temperature_c::float8 * samples) / sum(samples) AS temperature_c
                        FROM chunks WHERE run_id = ? AND sequence BETWEEN ? AND ?""", runId, step.firstSequence(), step.lastSequence())
                .map((row, context) -> new Conditions(
                        Objects.requireNonNullElse(row.getObject("voltage_v", Double.class), step.endVoltageV()),
                        row.getObject("temperature_c", Double.class)))
                .one());
    }

    /** An excited event and its place in the run. */
    public record Excitation(long sequence, RunEvent.Excited event) {}

    /** The temperature is null without a sensor on the cell. */
    public record Conditions(double voltageV, @Nullable Double temperatureC) {}

    private record NumberedChunk(long sequence, Chunk chunk) {}
}
