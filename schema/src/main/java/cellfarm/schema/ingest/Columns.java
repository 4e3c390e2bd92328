package cellfarm.schema.ingest;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.Update;
import org.jspecify.annotations.Nullable;

/** Rows for a statement that takes an array for each column, and so is started once, where a batch starts it for each row. */
final class Columns {
    private final String statement;
    private final List<@Nullable Object[]> rows = new ArrayList<>();

    Columns(String statement) {
        this.statement = statement;
    }

    void add(@Nullable Object... row) {
        rows.add(row);
    }

    void write(Handle sql) {
        if (rows.isEmpty()) {
            return;
        }
        try (Update update = sql.createUpdate(statement)) {
            for (int column = 0; column < rows.get(0).length; column++) {
                Object values = valuesOf(column);
                update.bind(column, (position, prepared, context) -> prepared.setObject(position, values));
            }
            update.execute();
        }
        rows.clear();
    }

    /** An array of the values' own type, which the driver sends in binary; of text when all are null. */
    private Object valuesOf(int column) {
        Class<?> type = String.class;
        for (@Nullable Object[] row : rows) {
            Object value = row[column];
            type = value == null ? type : value.getClass();
        }
        @Nullable Object[] values = (Object[]) Array.newInstance(type, rows.size());
        for (int row = 0; row < values.length; row++) {
            values[row] = rows.get(row)[column];
        }
        return values;
    }
}
