package cellfarm.schema.report;

import cellfarm.schema.Database;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * What a window of a run's time axis is marked with. No list is longer than the limit, however long the run.
 *
 * @param steps none when the window has more than the limit
 * @param gaps joined where they lie closer than the window over the limit, so that none is left out
 * @param events changes of state; the latest, when there are more than the limit
 */
public record RunMarks(List<Step> steps, int stepsInWindow, List<Gap> gaps, List<Event> events, boolean truncated) {
    /** The end is null while it runs. */
    public record Step(
            int stepCount,
            int cycle,
            String type,
            String description,
            int line,
            double startS,
            @Nullable Double endS,
            @Nullable String endReason) {}

    /** One gap, or several that are close. */
    public record Gap(double fromS, double toS, String reason, int count, double uncertainAh) {}

    /** The kind is the state that the run took. */
    public record Event(double timeS, String kind, String text) {}

    private static final String LAST_STARTED = """
            SELECT step_count FROM steps WHERE run_id = ? AND start_time_us <= ?
            ORDER BY start_time_us DESC, step_count DESC LIMIT 1""";
    private static final String STEPS = """
            SELECT json_build_object('step_count', step_count, 'cycle', cycle, 'type', step_type, 'description', text,
                'line', line, 'start_s', start_time_us / 1e6, 'end_s', end_time_us / 1e6, 'end_reason', ended_by)
            FROM steps WHERE run_id = ? AND step_count BETWEEN ? AND ? ORDER BY step_count""";
    private static final String GAPS = """
            SELECT json_build_object('from_s', min(from_us) / 1e6, 'to_s', max(time_us) / 1e6, 'count', count(*),
                'reason', mode() WITHIN GROUP (ORDER BY event ->> 'cause'),
                'uncertain_ah', sum(CAST(event ->> 'uncertain_ah' AS float8)))
            FROM run_events, CAST(event ->> 'from_micros' AS bigint) from_us
            WHERE run_id = :run AND type = 'gap' AND time_us >= :from AND from_us <= :to
            GROUP BY (greatest(from_us, :from) - :from) / :width ORDER BY min(from_us)""";
    private static final String EVENTS = """
            SELECT json_build_object('time_s', time_us / 1e6, 'kind', event -> 'state', 'text', event -> 'reason')
            FROM run_events WHERE run_id = ? AND type = 'state_changed' AND time_us BETWEEN ? AND ?
            ORDER BY time_us DESC, sequence DESC LIMIT ?""";

    /** Both ends are inside the window. */
    public static RunMarks read(Database database, long runId, long fromMicros, long toMicros, int limit) {
        return database.jdbi().withHandle(sql -> {
            int first = lastStarted(sql, runId, fromMicros - 1).orElse(1);
            int count = lastStarted(sql, runId, toMicros).orElse(0) - first + 1;
            List<Step> steps = count > limit
                    ? List.of()
                    : sql.select(STEPS, runId, first, first + count - 1)
                            .map(JsonRows.as(Step.class))
                            .list();
            List<Gap> gaps = sql.createQuery(GAPS)
                    .bind("run", runId)
                    .bind("from", fromMicros)
                    .bind("to", toMicros)
                    .bind("width", (toMicros - fromMicros) / limit + 1)
                    .map(JsonRows.as(Gap.class))
                    .list();
            List<Event> latest = sql.select(EVENTS, runId, fromMicros, toMicros, limit + 1)
                    .map(JsonRows.as(Event.class))
                    .list();
            List<Event> events = new ArrayList<>(latest.subList(0, Math.min(limit, latest.size())));
            Collections.reverse(events);
            return new RunMarks(steps, count, gaps, events, count > limit || latest.size() > limit);
        });
    }

    private static Optional<Integer> lastStarted(Handle sql, long runId, long timeMicros) {
        return sql.select(LAST_STARTED, runId, timeMicros).mapTo(Integer.class).findOne();
    }
}
