package cellfarm.schema.chamber;

import cellfarm.core.message.Json;
import cellfarm.schema.Stored;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** What chambers' temperatures have been. */
public final class ReadingRows {
    /** One of a chamber's readings. Only a manual chamber's are read by somebody. */
    public record Reading(
            Instant readAt,
            double temperatureC,
            @Nullable Double setPointC,
            @Nullable String readBy) {}

    private final Handle sql;

    public ReadingRows(Handle sql) {
        this.sql = sql;
    }

    /** The history keeps one a minute, every change of half a kelvin, and all that people make. */
    public void add(String chamber, double temperatureC, Instant at, @Nullable String readBy) {
        sql.execute("UPDATE chambers SET temperature_c = ?, read_at = ? WHERE name = ?", temperatureC, at, chamber);
        sql.createUpdate("""
                        INSERT INTO chamber_readings
                        SELECT name, read_at, temperature_c, set_point_c, :person FROM chambers c
                        WHERE name = :chamber AND (:person IS NOT NULL OR NOT EXISTS (
                            SELECT FROM (SELECT * FROM chamber_readings WHERE chamber = c.name
                                ORDER BY read_at DESC LIMIT 1) latest
                            WHERE latest.read_at > c.read_at - interval '1 minute'
                                AND abs(latest.temperature_c - c.temperature_c) < 0.5))
                        ON CONFLICT (chamber, read_at) DO UPDATE SET temperature_c = excluded.temperature_c,
                            set_point_c = excluded.set_point_c, read_by = excluded.read_by""")
                .bind("chamber", chamber)
                .bind("person", readBy == null ? null : Stored.text(readBy))
                .execute();
    }

    /** The newest first, from before a time in microseconds since 1970. */
    public List<Reading> before(String chamber, long epochMicros, int limit) {
        return sql.select("""
                        SELECT to_jsonb(r) FROM chamber_readings r
                        WHERE chamber = ? AND read_at < timestamptz 'epoch' + ? * interval '1 microsecond'
                        ORDER BY read_at DESC LIMIT ?""", chamber, epochMicros, limit)
                .map((row, context) -> Json.read(row.getString(1), Reading.class))
                .list();
    }

    /** Over time, with each reading standing until the next. Empty when none covers any of the span. */
    public OptionalDouble meanC(String chamber, Instant from, Instant to) {
        return sql.createQuery("""
                        SELECT sum(temperature_c * span_s) / nullif(sum(span_s), 0) FROM (
                            SELECT temperature_c, extract(epoch FROM
                                coalesce(lead(read_at) OVER (ORDER BY read_at), :to) - greatest(read_at, :from)) AS span_s
                            FROM chamber_readings WHERE chamber = :chamber AND read_at < :to AND read_at >= coalesce(
                                (SELECT max(read_at) FROM chamber_readings WHERE chamber = :chamber AND read_at <= :from),
                                :from)) spans
                        WHERE span_s > 0""")
                .bind("chamber", chamber)
                .bind("from", from)
                .bind("to", to)
                .mapTo(OptionalDouble.class)
                .one();
    }
}
