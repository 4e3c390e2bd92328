package cellfarm.schema.storage;

import cellfarm.schema.Database;
import cellfarm.schema.storage.StorageReport.Reading;
import java.io.File;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Measures the database and the disk under it. */
public final class StorageReadings {
    private StorageReadings() {}

    /** The disk is seen if the server is on this computer and shows its folder. A stated capacity counts if it leaves less. */
    public static Reading measure(Database database) {
        return database.jdbi()
                .withHandle(sql ->
                        sql.select("""
                SELECT now(), pg_database_size(current_database()), capacity_bytes,
                    (SELECT setting FROM pg_settings WHERE name = 'data_directory'
                        AND (inet_server_addr() <<= '127.0.0.0/8' OR inet_server_addr() = '::1'))
                FROM farm""").map((row, context) -> readingOf(row)).one());
    }

    /** Keeps the latest reading of each hour for 400 days. */
    public static void keep(Database database, Reading reading) {
        database.jdbi().useHandle(sql -> {
            sql.createUpdate("""
                    INSERT INTO storage_readings VALUES (date_trunc('hour', CAST(:measuredAt AS timestamptz), 'UTC'),
                        :measuredAt, :databaseBytes, :freeBytes, :totalBytes)
                    ON CONFLICT (hour) DO UPDATE SET measured_at = excluded.measured_at, database_bytes = excluded.database_bytes,
                        free_bytes = excluded.free_bytes, total_bytes = excluded.total_bytes""").bindMethods(reading).execute();
            sql.execute("DELETE FROM storage_readings WHERE hour < now() - interval '400 days'");
        });
    }

    /** Null takes it back. */
    public static void setCapacity(Database database, @Nullable Long capacityBytes) {
        database.jdbi()
                .useHandle(sql -> sql.createUpdate("UPDATE farm SET capacity_bytes = ?")
                        .bind(0, capacityBytes)
                        .execute());
    }

    private static Reading readingOf(ResultSet row) throws SQLException {
        Instant now = row.getTimestamp(1).toInstant();
        long databaseBytes = row.getLong(2);
        Long capacityBytes = row.getObject(3, Long.class);
        String folder = row.getString(4);
        File disk = folder == null ? null : new File(folder);
        // A folder that is not there, or may not be looked at, has no size.
        Reading seen = disk == null || disk.getTotalSpace() == 0
                ? new Reading(now, databaseBytes, null, null)
                : new Reading(now, databaseBytes, disk.getUsableSpace(), disk.getTotalSpace());
        if (capacityBytes == null) {
            return seen;
        }
        long leftBytes = Math.max(0, capacityBytes - databaseBytes);
        Long seenBytes = seen.freeBytes();
        return seenBytes != null && seenBytes < leftBytes
                ? seen
                : new Reading(now, databaseBytes, leftBytes, capacityBytes);
    }
}
