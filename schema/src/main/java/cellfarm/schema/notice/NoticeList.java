package cellfarm.schema.notice;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notices as people read them. */
public final class NoticeList {
    private static final String OPEN = "closed_at IS NULL AND kind IN ('trip', 'action')";
    private static final String SELECT =
            "SELECT to_jsonb(n) || jsonb_build_object('open', " + OPEN + ") FROM notices n ";

    /** {@code closedBy} is null when its cause went away by itself. */
    public record Notice(
            long id,
            String occasion,
            Notices.Kind kind,
            String message,
            JsonNode details,
            Instant raisedAt,
            boolean open,
            @Nullable Instant closedAt,
            @Nullable String closedBy) {}

    private final Database database;

    public NoticeList(Database database) {
        this.database = database;
    }

    /** The kinds that a person named, as they are stored; for none, all but the routine. */
    public static String[] kinds(List<String> named) {
        List<String> known = Stream.of(Notices.Kind.values()).map(Json::nameOf).toList();
        List<String> wanted = named.isEmpty()
                ? List.of("trip", "finish", "action")
                : named.stream()
                        .map(name -> name.strip().toLowerCase(Locale.ROOT))
                        .toList();
        for (String name : wanted) {
            if (!known.contains(name)) {
                throw new BadInputException(
                        "'" + name + "' is not a kind of notice." + Suggestions.didYouMeanOrList(name, known));
            }
        }
        return known.stream().filter(wanted::contains).toArray(String[]::new);
    }

    /** The newest first. */
    public List<Notice> page(List<String> kinds, boolean onlyOpen, long beforeId, int limit) {
        return select(
                "WHERE id < ? AND kind = ANY (?)" + (onlyOpen ? " AND " + OPEN : "") + " ORDER BY id DESC LIMIT ?",
                beforeId,
                kinds(kinds),
                limit);
    }

    public Optional<Notice> find(long id) {
        return select("WHERE id = ?", id).stream().findFirst();
    }

    public void acknowledge(long id, String who) {
        database.jdbi()
                .useHandle(sql -> sql.execute(
                        "UPDATE notices SET closed_at = now(), closed_by = ? WHERE id = ? AND " + OPEN,
                        Stored.text(who),
                        id));
    }

    private List<Notice> select(String clause, Object... arguments) {
        return database.jdbi()
                .withHandle(sql -> sql.select(SELECT + clause, arguments)
                        .map((row, context) -> Json.read(row.getString(1), Notice.class))
                        .list());
    }
}
