package cellfarm.schema.storage;

import cellfarm.core.run.RunRecord;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.util.List;
import java.util.function.Consumer;

/** Records that agents sent after a restore, and that have no place in a run. */
public final class Strays {
    private static final int RECORDS_A_FETCH = 256;

    /** The strays of one run, by the number that its agent knew it under. */
    public record Run(long run, String channel, long records) {}

    private final Database database;

    public Strays(Database database) {
        this.database = database;
    }

    public List<Run> runs() {
        return database.jdbi()
                .withHandle(sql -> sql.select(
                                "SELECT run_id, channel, count(*) FROM stray_records GROUP BY 1, 2 ORDER BY 1, 2")
                        .map((row, context) -> new Run(row.getLong(1), row.getString(2), row.getLong(3)))
                        .list());
    }

    public void forEach(Run run, Consumer<RunRecord> consumer) {
        database.jdbi()
                .useTransaction(sql -> sql.select(
                                "SELECT sequence, kind, payload FROM stray_records WHERE run_id = ? AND channel = ? ORDER BY sequence",
                                run.run(),
                                run.channel())
                        .setFetchSize(RECORDS_A_FETCH)
                        .map((row, context) -> new RunRecord(
                                run.run(),
                                row.getLong(1),
                                Stored.constant(RunRecord.Kind.class, row.getString(2)),
                                row.getBytes(3)))
                        .forEach(consumer));
    }
}
