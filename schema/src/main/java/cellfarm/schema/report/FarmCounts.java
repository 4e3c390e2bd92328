package cellfarm.schema.report;

import cellfarm.schema.Database;
import java.util.Map;

/**
 * How much the whole farm holds and has waiting.
 *
 * @param runs by state; one that no run is in is absent
 * @param samples stored from channels, and not from imports
 */
public record FarmCounts(Map<String, Long> runs, long samples, long waitingJobs, long parkedJobs) {
    public static FarmCounts read(Database database) {
        return database.jdbi()
                .withHandle(sql ->
                        sql.select("""
                SELECT json_build_object(
                    'runs', coalesce(json_object_agg(state, runs), '{}'), 'samples', coalesce(sum(samples), 0),
                    'waiting_jobs', (SELECT count(*) FROM jobs WHERE state = 'waiting'),
                    'parked_jobs', (SELECT count(*) FROM jobs WHERE state = 'parked'))
                FROM (SELECT state, count(*) AS runs, sum(samples) FILTER (WHERE channel IS NOT NULL) AS samples
                      FROM runs GROUP BY state) states""").map(JsonRows.as(FarmCounts.class)).one());
    }
}
