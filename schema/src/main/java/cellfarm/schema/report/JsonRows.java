package cellfarm.schema.report;

import cellfarm.core.message.Json;
import org.jdbi.v3.core.mapper.RowMapper;

/** Reads rows that PostgreSQL has already nested as JSON. */
final class JsonRows {
    private JsonRows() {}

    static <T> RowMapper<T> as(Class<T> type) {
        return (row, context) -> Json.read(row.getString(1), type);
    }
}
