package cellfarm.schema.history;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rows of a view. A value is null, a number, a boolean, text or an {@link Instant}. */
public record ResultTable(String name, List<String> columns, List<List<@Nullable Object>> rows) {
    public List<Map<String, @Nullable Object>> objects() {
        List<Map<String, @Nullable Object>> objects = new ArrayList<>();
        for (List<@Nullable Object> row : rows) {
            Map<String, @Nullable Object> object = new LinkedHashMap<>();
            for (int at = 0; at < columns.size(); at++) {
                object.put(columns.get(at), row.get(at));
            }
            objects.add(object);
        }
        return objects;
    }
}
