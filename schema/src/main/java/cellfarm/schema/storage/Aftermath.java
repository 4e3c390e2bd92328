package cellfarm.schema.storage;

import cellfarm.schema.Database;
import cellfarm.schema.notice.Notices;
import cellfarm.schema.queue.RackTables;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;

/**
 * Makes a restored database safe beside a lab that has gone on without it. Since the backup, cells may have been
 * swapped, queued runs done, and run ids and epochs used; agents remember all of those.
 */
public final class Aftermath {
    /** Ids are skipped by the backup's age too, so that two restores of one backup do not hand out the same. */
    private static final long SKIPPED_IDS = 100_000;

    private static final long SKIPPED_IDS_A_SECOND = 10;
    private static final String DRAINED = "a restore from a backup: check which cell it holds, then undo the drain";
    private static final String STOPPED =
            "the farm was restored from a backup, and this run may have been done since; submit it again if it was not";
    private static final String UNHEARD = """
            SELECT r.id, r.channel FROM runs r JOIN awaited_runs a ON a.run_id = r.id AND a.channel = r.channel
            WHERE r.state IN ('running', 'paused') AND a.stored_sequence = r.stored_sequence
                AND a.offered_sequence IS NULL AND a.taken_sequence IS NULL""";

    /**
     * What a restore did beyond loading.
     *
     * @param awaitedRuns those under way in the backup, which go on if their agents still have them
     */
    public record Changes(List<Long> awaitedRuns, List<Long> stoppedRuns, int drainedChannels, long nextRunId) {}

    private Aftermath() {}

    static Changes settle(Handle sql, Instant takenAt, boolean isMove) {
        Instant now = sql.select("SELECT now()").mapTo(Instant.class).one();
        long skipped = isMove
                ? 0
                : SKIPPED_IDS
                        + SKIPPED_IDS_A_SECOND
                                * Duration.between(takenAt, now).abs().toSeconds();
        long nextRunId = skipIds(sql, "runs", skipped);
        // A webhook's receiver drops what has an id that it has seen.
        skipIds(sql, "notices", skipped);
        skipIds(sql, "deliveries", skipped);
        // No channel is given a thousand runs a second, so the time is above every epoch that an agent has seen.
        sql.execute(
                "INSERT INTO restores (backup_taken_at, first_run_id, first_epoch) VALUES (?, ?, ?)",
                takenAt,
                nextRunId,
                Math.max(now.toEpochMilli(), takenAt.toEpochMilli()));
        sql.createScript("""
                UPDATE channels SET epoch = greatest(epoch, first_epoch()), node_id = NULL;
                DELETE FROM nodes; DELETE FROM leases; DELETE FROM commands; DELETE FROM storage_readings;
                DELETE FROM awaited_runs;
                INSERT INTO awaited_runs (run_id, channel, stored_sequence)
                    SELECT id, channel, stored_sequence FROM runs WHERE channel IS NOT NULL AND state <> 'finished';
                """).execute();
        List<Long> awaited = ids(sql, "SELECT id FROM runs WHERE state IN ('running', 'paused')");
        if (isMove) {
            return new Changes(awaited, List.of(), 0, nextRunId);
        }
        List<Long> stopped = ids(
                sql,
                "UPDATE runs SET state = 'stopped', reason = ?, ended_at = now() WHERE state IN ('queued', 'assigned') RETURNING id",
                STOPPED);
        int drained = sql.execute("UPDATE channels SET drained_for = ? WHERE drained_for IS NULL", DRAINED);
        // A chamber with no set point of the farm's keeps the one that its controller has.
        sql.createScript("""
                UPDATE campaigns SET state = 'paused' WHERE state = 'running';
                UPDATE chambers SET set_point_c = NULL, arrived_at = NULL, watch = '{}', turn = DEFAULT;
                DELETE FROM chamber_requests; DELETE FROM chamber_pauses;
                UPDATE chamber_stays SET wanted_c = NULL, claim_number = NULL;
                """).execute();
        Notices.raise(
                sql,
                Notices.Kind.ACTION,
                "restore/" + now,
                "The farm was restored from a backup of " + takenAt + ". No run starts on a channel until someone has"
                        + " checked which cell it holds and undone its drain.",
                Map.of("backup_taken_at", takenAt, "stopped_runs", stopped));
        return new Changes(awaited, stopped, drained, nextRunId);
    }

    /** The channel of each run that was under way in the backup, and of which nothing has come since. */
    public static Map<Long, String> unheardRuns(Database database) {
        return database.jdbi()
                .withHandle(sql -> sql.select(UNHEARD)
                        .map((row, context) -> Map.entry(row.getLong(1), row.getString(2)))
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** Frees the channel of an unheard run that it no longer has. Should the run's last records still come, they count. */
    public static void endUnheard(Database database, long runId) {
        RackTables.change(database, sql -> sql.execute("""
                UPDATE runs SET state = 'failed', ended_at = started_at + test_time_us * interval '1 microsecond',
                    reason = 'it ended after the backup that this farm was restored from; how, and its later samples, are lost'
                WHERE id = ? AND id IN (SELECT id FROM (%s) unheard) AND state IN ('running', 'paused')""".formatted(UNHEARD), runId));
    }

    /** Returns the table's next id. */
    private static long skipIds(Handle sql, String table, long skipped) {
        return sql.select(
                        "SELECT setval(id, nextval(id) + ?, false) FROM pg_get_serial_sequence(?, 'id') id",
                        skipped,
                        table)
                .mapTo(Long.class)
                .one();
    }

    private static List<Long> ids(Handle sql, String query, Object... arguments) {
        return sql.select(query, arguments).mapTo(Long.class).list().stream()
                .sorted()
                .toList();
    }
}
