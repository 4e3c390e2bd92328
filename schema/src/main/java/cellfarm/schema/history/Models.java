package cellfarm.schema.history;

import cellfarm.schema.Stored;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** The models that a farm applies to its cell types, and what they predict. */
public final class Models {
    public static final String CELL = "cell";

    /** A model in force. Its text is fetched apart, since it may be megabytes. */
    public record Entry(long id, String cellType, String target, Instant createdAt) {}

    /** A value with its 90 % interval. The reason says why a spectrum is out of range. */
    public record Prediction(
            String target, long modelId, double value, double low, double high, boolean outOfRange, String reason) {}

    private Models() {}

    public static long add(Handle sql, String cellType, String target, String model) {
        return sql.select(
                        "INSERT INTO models (cell_type, target, model) VALUES (?, ?, ?) RETURNING id",
                        cellType,
                        Stored.text(target),
                        Stored.text(model))
                .mapTo(Long.class)
                .one();
    }

    /** Of one cell type or, for an empty name, of all. */
    public static List<Entry> inForce(Handle sql, String cellType) {
        return sql.select(
                        "SELECT DISTINCT ON (cell_type, target) id, cell_type, target, created_at FROM models WHERE ? IN ('', cell_type) ORDER BY cell_type, target, id DESC",
                        cellType)
                .map((row, context) -> new Entry(
                        row.getLong(1),
                        row.getString(2),
                        row.getString(3),
                        row.getTimestamp(4).toInstant()))
                .list();
    }

    public static String text(Handle sql, long id) {
        return sql.select("SELECT model FROM models WHERE id = ?", id)
                .mapTo(String.class)
                .one();
    }

    public static Optional<String> cellModel(Handle sql, String cellType) {
        return inForce(sql, cellType).stream()
                .filter(model -> model.target().equals(CELL))
                .findFirst()
                .map(model -> text(sql, model.id()));
    }

    /** Beside a spectrum that the same transaction has just written afresh. */
    public static void add(Handle sql, long runId, int stepCount, Prediction prediction) {
        sql.createUpdate(
                        "INSERT INTO predictions VALUES (:run, :step, :target, :modelId, :value, :low, :high, :outOfRange, :reason)")
                .bindMethods(prediction)
                .bind("run", runId)
                .bind("step", stepCount)
                .execute();
    }
}
