package cellfarm.schema.storage;

import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The room that a farm's data takes, how long the rest will last, and its latest backup.
 *
 * @param freeBytes null, as is the total, when the disk cannot be seen and no capacity is set
 * @param growthBytesPerDay null until there are six hours of readings
 * @param history the last reading of each day, oldest first
 */
public record StorageReport(
        Level level,
        String message,
        long databaseBytes,
        @Nullable Long freeBytes,
        @Nullable Long totalBytes,
        @Nullable Double growthBytesPerDay,
        @Nullable Double daysLeft,
        @Nullable Backup lastBackup,
        long archivedRuns,
        long archivedBytes,
        List<Reading> history) {
    private static final double GB = 1e9;
    private static final double WARNING_DAYS = 30;
    private static final double CRITICAL_DAYS = 3;
    private static final double WARNING_SHARE = 0.1;

    /** PostgreSQL's log alone may grow by a gigabyte within minutes. */
    private static final double CRITICAL_BYTES = GB;

    private static final double LEAST_WARNING_BYTES = 2 * GB;
    private static final double MOST_WARNING_BYTES = 20 * GB;
    private static final Duration SHORTEST_TREND = Duration.ofHours(6);

    /** How urgent the lack of room is. */
    public enum Level {
        OK,
        WARNING,
        CRITICAL,
        UNKNOWN
    }

    /** A backup that was written and read back. */
    public record Backup(Instant takenAt, String file, long fileBytes) {}

    /** The sizes at one moment. */
    public record Reading(
            Instant measuredAt,
            long databaseBytes,
            @Nullable Long freeBytes,
            @Nullable Long totalBytes) {}

    /** The bases are the oldest readings of the last week and of the last day. */
    private record Rows(
            List<Reading> bases,
            List<Reading> history,
            @Nullable Backup lastBackup,
            long archivedRuns,
            long archivedBytes) {}

    /** Measures now. */
    public static StorageReport read(Database database) {
        return of(database, StorageReadings.measure(database));
    }

    public static StorageReport of(Database database, Reading now) {
        Rows rows = database.jdbi()
                .withHandle(sql -> sql.select("""
                SELECT json_build_object(
                    'bases', ARRAY(SELECT to_json(s) FROM (VALUES (7), (1)) spans (days), LATERAL (SELECT * FROM storage_readings
                        WHERE hour > now() - make_interval(days => days) ORDER BY hour LIMIT 1) s),
                    'history', ARRAY(SELECT DISTINCT ON (date_trunc('day', hour, 'UTC')) to_json(s) FROM storage_readings s
                        ORDER BY date_trunc('day', hour, 'UTC'), hour DESC),
                    'last_backup', (SELECT to_json(b) FROM backups b ORDER BY taken_at DESC LIMIT 1),
                    'archived_runs', count(*), 'archived_bytes', coalesce(sum(file_bytes), 0))
                FROM archived_runs""")
                        .map((row, context) -> Json.read(row.getString(1), Rows.class))
                        .one());
        Double growth = rows.bases().stream()
                .filter(base -> base.measuredAt().plus(SHORTEST_TREND).isBefore(now.measuredAt()))
                .map(base -> growthBytesPerDay(base, now))
                .max(Double::compare)
                .orElse(null);
        Long freeBytes = now.freeBytes();
        Double daysLeft = freeBytes == null || growth == null || growth == 0 ? null : freeBytes / growth;
        Level level = levelOf(now, daysLeft == null ? Double.POSITIVE_INFINITY : daysLeft);
        return new StorageReport(
                level,
                messageOf(level, freeBytes, daysLeft),
                now.databaseBytes(),
                freeBytes,
                now.totalBytes(),
                growth,
                daysLeft,
                rows.lastBackup(),
                rows.archivedRuns(),
                rows.archivedBytes(),
                rows.history());
    }

    /** A size for people, in powers of a thousand. */
    public static String size(long bytes) {
        int power = (int) Math.min(4, Math.log10((double) Math.max(1, bytes)) / 3);
        return String.format(
                Locale.ROOT,
                power == 0 ? "%.0f %s" : "%.1f %s",
                (double) bytes / Math.pow(1000, power),
                List.of("bytes", "kB", "MB", "GB", "TB").get(power));
    }

    /** Whatever else fills the same disk counts too, unless the disk has changed its size. */
    private static double growthBytesPerDay(Reading before, Reading now) {
        long grownBytes = now.databaseBytes() - before.databaseBytes();
        if (before.freeBytes() != null
                && now.freeBytes() != null
                && Objects.equals(before.totalBytes(), now.totalBytes())) {
            grownBytes = Math.max(grownBytes, before.freeBytes() - now.freeBytes());
        }
        return Math.max(0, grownBytes)
                * 86_400.0
                / Duration.between(before.measuredAt(), now.measuredAt()).toSeconds();
    }

    private static Level levelOf(Reading now, double daysLeft) {
        Long freeBytes = now.freeBytes();
        Long totalBytes = now.totalBytes();
        if (freeBytes == null || totalBytes == null) {
            return Level.UNKNOWN;
        }
        if (freeBytes < CRITICAL_BYTES || daysLeft < CRITICAL_DAYS) {
            return Level.CRITICAL;
        }
        double lowBytes = Math.max(LEAST_WARNING_BYTES, Math.min(MOST_WARNING_BYTES, WARNING_SHARE * totalBytes));
        return freeBytes < lowBytes || daysLeft < WARNING_DAYS ? Level.WARNING : Level.OK;
    }

    private static String messageOf(Level level, @Nullable Long freeBytes, @Nullable Double daysLeft) {
        if (freeBytes == null) {
            return "The database's disk cannot be seen from here, so nobody is warned before it fills. State its room"
                    + " with 'cellfarm storage --capacity-gb N'.";
        }
        String lasting = daysLeft == null || daysLeft > 3650
                ? ""
                : String.format(Locale.ROOT, ", enough for about %." + (daysLeft < 10 ? 1 : 0) + "f days", daysLeft);
        return "The database has " + size(freeBytes) + " of room left" + lasting + "."
                + (level == Level.OK ? "" : " Free some space, or move old samples away with 'cellfarm archive'.");
    }
}
