package cellfarm.schema.storage;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * What a backup holds: its {@code manifest.json}.
 *
 * @param takenAt the moment of the snapshot, by the database's clock
 * @param sequences the last value of each that has given one
 */
public record Manifest(
        String format,
        int version,
        UUID farmId,
        Instant takenAt,
        int schemaVersion,
        List<Table> tables,
        Map<String, Long> sequences) {
    static final String ENTRY = "manifest.json";
    static final String FORMAT = "cellfarm-backup";
    static final int VERSION = 1;

    /**
     * One table, in the text format of PostgreSQL's COPY.
     *
     * @param sha256 of that text, in hexadecimal
     */
    public record Table(String name, String entry, List<String> columns, long rows, String sha256) {}

    /** 0 for a table that it does not have. */
    public long rowsOf(String name) {
        return tables.stream()
                .filter(table -> table.name().equals(name))
                .mapToLong(Table::rows)
                .sum();
    }
}
