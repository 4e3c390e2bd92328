package cellfarm.schema.report;

import cellfarm.core.message.Capabilities;
import cellfarm.schema.Database;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the database knows of the rack. */
public final class RackReport {
    /**
     * A channel and the cell in it.
     *
     * @param runId the cell's run in progress, or else its latest that left the queue, or else its next
     */
    public record Channel(
            String name,
            String agent,
            Capabilities capabilities,
            @Nullable String cell,
            @Nullable String cellType,
            @Nullable Long runId,
            int queuedRuns,
            @Nullable String drainedFor) {}

    /** A registered cell, and the channel that holds it. */
    public record Cell(String id, String cellType, @Nullable String channel) {}

    private static final String CELLS = """
            SELECT json_build_object('id', c.id, 'cell_type', c.cell_type, 'channel', ch.name)
            FROM cells c LEFT JOIN channels ch ON ch.cell_id = c.id
            """;

    private final Database database;

    public RackReport(Database database) {
        this.database = database;
    }

    /** In the order people count them: ch2 before ch10. */
    public List<Channel> channels() {
        return database.jdbi()
                .withHandle(handle ->
                        handle.createQuery("""
                        SELECT json_build_object(
                            'name', ch.name, 'agent', ch.agent, 'capabilities', ch.capabilities,
                            'cell', ch.cell_id, 'cell_type', c.cell_type, 'drained_for', ch.drained_for,
                            'run_id', coalesce(
                                (SELECT id FROM runs
                                 WHERE channel = ch.name AND state IN ('assigned', 'running', 'paused')),
                                (SELECT max(id) FROM runs WHERE cell_id = c.id AND channel IS NOT NULL),
                                (SELECT min(id) FROM runs WHERE cell_id = c.id AND state = 'queued')),
                            'queued_runs', (SELECT count(*) FROM runs WHERE cell_id = c.id AND state = 'queued'))
                        FROM channels ch LEFT JOIN cells c ON c.id = ch.cell_id
                        ORDER BY rtrim(ch.name, '0123456789'), length(ch.name), ch.name""").map(JsonRows.as(Channel.class)).list());
    }

    /** Of the channel that holds the cell. */
    public Optional<Capabilities> capabilitiesAt(String cellId) {
        return database.jdbi()
                .withHandle(handle -> handle.select("SELECT capabilities FROM channels WHERE cell_id = ?", cellId)
                        .map(JsonRows.as(Capabilities.class))
                        .findOne());
    }

    public Optional<Cell> cell(String id) {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery(CELLS + "WHERE c.id = :id")
                        .bind("id", id)
                        .map(JsonRows.as(Cell.class))
                        .findOne());
    }

    /** Cells whose id sorts after {@code afterId}. */
    public List<Cell> cells(String afterId, int limit) {
        return cells(afterId, "", "", limit);
    }

    /** Only those with a part of the id, in any letter case, and of a type. An empty one stands for any. */
    public List<Cell> cells(String afterId, String idPart, String cellType, int limit) {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery(CELLS + """
                                WHERE c.id > :after AND strpos(lower(c.id), lower(:part)) > 0 AND :type IN ('', c.cell_type)
                                ORDER BY c.id LIMIT :limit""")
                        .bind("part", idPart)
                        .bind("type", cellType)
                        .bind("after", afterId)
                        .bind("limit", limit)
                        .map(JsonRows.as(Cell.class))
                        .list());
    }
}
