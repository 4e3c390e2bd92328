package cellfarm.schema.commissioning;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Capabilities;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.sample.Certificate;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The calibrations that agents have announced, and those that runs were measured under. */
public final class Calibrations {
    private final Database database;

    /** One channel. The dates are the earliest of its units'. */
    public record Status(
            String channel,
            String driver,
            Certificate.State state,
            @Nullable Instant calibratedAt,
            @Nullable Instant dueAt,
            List<Certificate> certificates) {}

    public Calibrations(Database database) {
        this.database = database;
    }

    /** Part of the transaction that stores a channel. */
    public static void announce(Handle sql, Hello.Channel channel) {
        sql.execute("UPDATE calibrations SET in_use = false WHERE channel = ? AND in_use", channel.name());
        for (Certificate certificate : channel.certificates()) {
            if (!channel.name().equals(certificate.channel())
                    || certificate.calibratedAt() == null
                    || certificate.dueAt() == null) {
                throw new BadInputException(
                        "a calibration of " + channel.name() + " lacks its dates or names another channel");
            }
            sql.execute(
                    """
                    INSERT INTO calibrations (channel, unit, calibrated_at, version, due_at, certificate, in_use)
                    VALUES (?, ?, ?, ?, ?, CAST(? AS jsonb), true)
                    ON CONFLICT (channel, unit, calibrated_at, version)
                    DO UPDATE SET in_use = true, due_at = excluded.due_at, certificate = excluded.certificate""",
                    channel.name(),
                    certificate.unit(),
                    certificate.calibratedAt(),
                    certificate.version(),
                    certificate.dueAt(),
                    Stored.json(certificate));
        }
    }

    /** Every channel, by name. */
    public List<Status> statuses(Instant now) {
        return database.jdbi()
                .withHandle(sql -> sql.select("""
                        SELECT name, capabilities, (
                            SELECT coalesce(jsonb_agg(certificate ORDER BY unit), '[]')
                            FROM calibrations WHERE channel = name AND in_use) AS certificates
                        FROM channels ORDER BY name""")
                        .map((row, context) -> status(
                                row.getString("name"),
                                Json.read(row.getString("capabilities"), Capabilities.class),
                                List.of(Json.read(row.getString("certificates"), Certificate[].class)),
                                now))
                        .list());
    }

    /** Newest first. */
    public List<Certificate> ofChannel(String channel) {
        return certificates(
                "SELECT certificate FROM calibrations WHERE channel = ? ORDER BY calibrated_at DESC, unit", channel);
    }

    /** In the order used; empty when the channel had none. */
    public List<Certificate> ofRun(long runId) {
        return certificates(
                "SELECT certificate FROM run_calibrations WHERE run_id = ? ORDER BY from_time_s, unit, version", runId);
    }

    private List<Certificate> certificates(String query, Object key) {
        return database.jdbi()
                .withHandle(sql -> sql.select(query, key)
                        .map((row, context) -> Json.read(row.getString("certificate"), Certificate.class))
                        .list());
    }

    private static Status status(
            String channel, Capabilities capabilities, List<Certificate> certificates, Instant now) {
        Certificate.State worst = certificates.stream()
                .map(certificate -> certificate.stateAt(now))
                .max(Comparator.naturalOrder())
                .filter(state -> certificates.size() >= capabilities.units())
                .orElse(Certificate.State.NEVER);
        return new Status(
                channel,
                capabilities.driver(),
                worst,
                certificates.stream()
                        .map(Certificate::calibratedAt)
                        .min(Comparator.naturalOrder())
                        .orElse(null),
                certificates.stream()
                        .map(Certificate::dueAt)
                        .min(Comparator.naturalOrder())
                        .orElse(null),
                certificates);
    }
}
