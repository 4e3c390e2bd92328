package cellfarm.schema.report;

import cellfarm.core.message.Json;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.run.RunState;
import cellfarm.schema.Database;
import java.time.Instant;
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

    /**
     * Which runs to list. What is empty stands for any.
     *
     * @param search part of the cell, the channel or the regime, in any letter case
     */
    public record Filter(String cell, String channel, String regime, String search, List<RunState> states) {}

    /**
     * What a tile shows of a run.
     *
     * @param expectedDurationS by its dry run or else by the latest like run that finished
     */
    public record Brief(
            long id,
            String regime,
            RunState state,
            String reason,
            @Nullable Instant startedAt,
            @Nullable Instant endedAt,
            @Nullable Double capacityAh,
            @Nullable Double sohPct,
            @Nullable Double expectedDurationS,
            double testTimeS) {}

    /** Exactly as it was submitted. */
    public record NamedRegime(String name, RegimeSource regime) {}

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

    public List<Brief> briefs(List<Long> runIds) {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery("""
                SELECT json_build_object(
                    'id', r.id, 'regime', g.name, 'state', r.state, 'reason', r.reason,
                    'started_at', r.started_at, 'ended_at', r.ended_at, 'test_time_s', r.test_time_us / 1e6,
                    'capacity_ah', (SELECT value FROM indicators WHERE run_id = r.id AND name = 'capacity_ah'
                                    ORDER BY step_count DESC LIMIT 1),
                    'soh_pct', (SELECT value FROM indicators WHERE run_id = r.id AND name = 'soh_pct'
                                ORDER BY step_count DESC LIMIT 1),
                    'expected_duration_s', coalesce(r.expected_duration_s, (
                        SELECT test_time_us / 1e6 FROM runs o
                        WHERE r.ended_at IS NULL AND o.regime_id = r.regime_id AND o.state = 'finished'
                            AND o.cell_type ->> 'name' = r.cell_type ->> 'name'
                        ORDER BY o.id DESC LIMIT 1)))
                FROM runs r JOIN regimes g ON g.id = r.regime_id WHERE r.id = ANY(:ids)""")
                        .bindArray("ids", Long.class, runIds)
                        .map(JsonRows.as(Brief.class))
                        .list());
    }

    public Optional<NamedRegime> regime(long runId) {
        return database.jdbi()
                .withHandle(handle -> handle.select("""
                SELECT json_build_object('name', g.name, 'regime', g.source)
                FROM runs r JOIN regimes g ON g.id = r.regime_id WHERE r.id = ?""", runId)
                        .map(JsonRows.as(NamedRegime.class))
                        .findOne());
    }

    /** Runs older than {@code beforeId}, newest first. */
    public List<RunReport> page(Filter filter, long beforeId, int limit) {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery(REPORTS + """
                        JOIN regimes g ON g.id = r.regime_id
                        WHERE r.id < :before AND (:cell = '' OR r.cell_id = :cell) AND :channel IN ('', r.channel)
                            AND :regime IN ('', g.name) AND (cardinality(:wanted) = 0 OR r.state = ANY(:wanted))
                            AND strpos(lower(concat_ws(' ', r.cell_id, r.channel, g.name)), lower(:search)) > 0
                        ORDER BY r.id DESC LIMIT :limit""")
                        .bind("before", beforeId)
                        .bindMethods(filter)
                        .bindArray(
                                "wanted",
                                String.class,
                                filter.states().stream().map(Json::nameOf).toList())
                        .bind("limit", limit)
                        .map(JsonRows.as(RunReport.class))
                        .list());
    }
}
