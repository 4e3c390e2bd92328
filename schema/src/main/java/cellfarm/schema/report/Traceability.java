package cellfarm.schema.report;

import cellfarm.schema.Database;
import cellfarm.schema.history.ResultTable;
import cellfarm.schema.history.Summaries;
import java.util.Collection;

/** Where a report's figures come from. */
public final class Traceability {
    private Traceability() {}

    /** A row for each run: its regime, channel and calibration. The hash is of the regime's exact text and files. */
    public static ResultTable ofRuns(Database database, Collection<Long> runIds) {
        return new Summaries(database)
                .table("runs", """
SELECT r.id AS run, r.cell_id AS cell, g.name AS regime, left(encode(g.sha256, 'hex'), 12) AS regime_sha256,
    r.channel, coalesce(
                        (SELECT string_agg('v' || version || ' of ' || to_char(calibrated_at AT TIME ZONE 'UTC', 'YYYY-MM-DD')
                            || CASE WHEN due_at < r.started_at THEN ' (overdue)' ELSE '' END, ', ' ORDER BY from_time_s, unit)
                        FROM run_calibrations WHERE run_id = r.id), 'none on record') AS calibration,
                    r.started_at, r.state, r.samples, r.gaps
FROM runs r JOIN regimes g ON g.id = r.regime_id WHERE r.id = ANY(:key) ORDER BY r.id""", runIds.stream().mapToLong(Long::longValue).toArray());
    }
}
