package cellfarm.schema.queue;

import cellfarm.core.message.Hello;
import cellfarm.schema.Brief;
import cellfarm.schema.Database;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;

/** {@link Seats} as columns of {@code channels}, and the table of nodes. */
public final class StoredSeats implements Seats {
    private final Database database;
    private final String clusterAddress;

    /** Other nodes find this one at the address. */
    public StoredSeats(Database database, String clusterAddress) {
        this.database = database;
        this.clusterAddress = clusterAddress;
    }

    /** Also clears away what dead and frozen nodes have left. */
    @Override
    public void renew(UUID node) {
        database.jdbi().useHandle(sql -> {
            sql.execute("""
                    INSERT INTO nodes (id, cluster_address) VALUES (?, ?)
                    ON CONFLICT (id) DO UPDATE SET seen_at = now()""", node, clusterAddress);
            Brief.endStalled(sql);
            sql.execute("DELETE FROM nodes WHERE seen_at < now() - interval '1 day'");
            sql.execute("DELETE FROM commands WHERE expires_at < now() - interval '1 minute'");
        });
    }

    /** Frees the node's seats at once. */
    public void retire(UUID node) {
        database.jdbi().useHandle(sql -> sql.execute("DELETE FROM nodes WHERE id = ?", node));
    }

    /** Of the nodes that are alive. */
    public List<String> clusterAddresses() {
        return database.jdbi()
                .withHandle(sql -> sql.select("SELECT DISTINCT cluster_address FROM live_nodes ORDER BY 1")
                        .mapTo(String.class)
                        .list());
    }

    @Override
    public long take(UUID node, Hello hello) {
        return new Channels(database).seat(node, hello);
    }

    @Override
    public Map<String, Long> heldBy(UUID node) {
        return database.jdbi()
                .withHandle(sql -> sql.select("SELECT name, seat_epoch FROM channels WHERE node_id = ?", node)
                        .map((row, context) -> Map.entry(row.getString("name"), row.getLong("seat_epoch")))
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    @Override
    public void release(long epoch) {
        RackTables.change(
                database, sql -> sql.execute("UPDATE channels SET node_id = NULL WHERE seat_epoch = ?", epoch));
    }
}
