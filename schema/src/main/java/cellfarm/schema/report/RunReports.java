package cellfarm.schema.report;

import cellfarm.schema.Database;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds runs with their results. */
public final class RunReports {
    // One statement sees one snapshot, so "no job waits" never comes with the results of before the last job.
    private static final String REPORTS = """
            SELECT json_build_object(
                'id', r.id, 'cell', r.cell_id, 'cell_type', r.cell_type ->> 'name', 'channel', r.channel,
                'regime', (SELECT name FROM regimes WHERE id = r.regime_id), 'state', r.state, 'reason', r.reason,
                'submitted_at', r.submitted_at, 'started_at', r.started_at, 'ended_at', r.ended_at,
                'samples', r.samples, 'gaps', r.gaps, 'test_time_s', r.test_time_us / 1e6,
                'charge_ah', r.charge_ah, 'discharge_ah', r.discharge_ah,
                'charge_wh', r.charge_wh, 'discharge_wh', r.discharge_wh,
                'analysis_pending', (SELECT count(*) FROM jobs WHERE run_id = r.id AND state = 'waiting'),
                'analysis_failures', ARRAY(
                    SELECT DISTINCT coalesce(failure, '') FROM jobs WHERE run_id = r.id AND state = 'parked' LIMIT 10),
                'indicators', (
                    SELECT coalesce(json_object_agg(i.name, i), '{}')
                    FROM (SELECT DISTINCT ON (name) * FROM indicators WHERE run_id = r.id
                          ORDER BY name DESC, step_count DESC) i),
                """ + SpectrumReports.FIELDS + """
            )
            FROM runs r
            LEFT JOIN spectra s
                ON s.run_id = r.id AND s.step_count = (SELECT max(step_count) FROM spectra WHERE run_id = r.id)
            """;

    private final Database database;

    public RunReports(Database database) {
        this.database = database;
    }

    public Optional<RunReport> find(long runId) {
        return of(List.of(runId)).stream().findFirst();
    }

    public List<RunReport> of(List<Long> runIds) {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery(REPORTS + "WHERE r.id = ANY(:ids) ORDER BY r.id")
                        .bindArray("ids", Long.class, runIds)
                        .map(JsonRows.as(RunReport.class))
                        .list());
    }

    /** Runs older than {@code beforeId}, newest first; of one cell, when it is given. */
    public List<RunReport> page(@Nullable String cellId, long beforeId, int limit) {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery(REPORTS + """
                        WHERE r.id < :before AND (CAST(:cell AS text) IS NULL OR r.cell_id = :cell)
                        ORDER BY r.id DESC LIMIT :limit""")
                        .bind("before", beforeId)
                        .bind("cell", cellId)
                        .bind("limit", limit)
                        .map(JsonRows.as(RunReport.class))
                        .list());
    }
}
