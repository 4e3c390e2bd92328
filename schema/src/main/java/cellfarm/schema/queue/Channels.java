package cellfarm.schema.queue;

import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Hello;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import cellfarm.schema.commissioning.Calibrations;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The channels that agents have introduced. */
public final class Channels {
    private final Database database;

    public Channels(Database database) {
        this.database = database;
    }

    /** Stores all of a hello's channels and declared cells, or throws {@link BadInputException} and stores none. */
    public void register(Hello hello) {
        seat(null, hello);
    }

    /** See {@link Seats#take}. */
    long seat(@Nullable UUID node, Hello hello) {
        return RackTables.decide(database, sql -> {
            long epoch = sql.select("SELECT nextval('seat_epochs')")
                    .mapTo(Long.class)
                    .one();
            for (Hello.Channel channel : hello.channels()) {
                claim(sql, hello, channel);
                declare(sql, channel);
                Calibrations.announce(sql, channel);
                sql.createUpdate("""
                                UPDATE channels SET seat_epoch = ?, node_id = ?, folder_id = ?, process_id = ?, attempt = ?
                                WHERE name = ?""")
                        .bind(0, epoch)
                        .bindByType(1, node, UUID.class)
                        .bind(2, hello.origin().folderId())
                        .bind(3, hello.origin().processId())
                        .bind(4, hello.origin().attempt())
                        .bind(5, channel.name())
                        .execute();
            }
            return epoch;
        });
    }

    /** Lets the channel finish its run and take no other; a null reason puts it back in service. */
    public void drain(String channel, @Nullable String reason) {
        RackTables.change(
                database,
                sql -> sql.createUpdate("UPDATE channels SET drained_for = ? WHERE name = ?")
                        .bind(0, reason == null ? null : Stored.text(reason))
                        .bind(1, channel)
                        .execute());
    }

    private static void claim(Handle sql, Hello hello, Hello.Channel channel) {
        String agent = hello.agent();
        Long activeRunId = RackTables.activeRunOn(sql, channel.name()).orElse(null);
        Optional<Seat> before = sql.select(
                        """
                        SELECT agent, coalesce(folder_id, ?) AS folder_id, coalesce(process_id, ?) AS process_id, attempt,
                            EXISTS (SELECT FROM live_nodes WHERE id = node_id) AS live
                        FROM channels WHERE name = ?""", hello.origin().folderId(), hello.origin().processId(), channel.name())
                .map((row, context) -> new Seat(
                        channel.name(),
                        row.getString("agent"),
                        new Hello.Origin(
                                row.getObject("folder_id", UUID.class),
                                row.getObject("process_id", UUID.class),
                                row.getLong("attempt")),
                        row.getBoolean("live"),
                        activeRunId))
                .findOne();
        before.ifPresent(seat -> seat.checkClaim(hello));
        if (before.filter(seat -> !seat.agent().equals(agent)).isPresent()) {
            // Another agent's channel is other hardware, until a rack file or a person says which cell it holds.
            sql.execute("UPDATE channels SET cell_id = NULL, declared_cell_id = NULL WHERE name = ?", channel.name());
        }
        sql.execute("""
                INSERT INTO channels (name, agent, capabilities) VALUES (?, ?, CAST(? AS jsonb))
                ON CONFLICT (name) DO UPDATE SET agent = excluded.agent, capabilities = excluded.capabilities""", channel.name(), agent, Stored.json(channel.capabilities()));
    }

    private static void declare(Handle sql, Hello.Channel channel) {
        Hello.Cell cell = channel.cell();
        Optional<String> before = sql.select("SELECT declared_cell_id FROM channels WHERE name = ?", channel.name())
                .mapTo(String.class)
                .findOne();
        if (cell != null) {
            Cells.register(sql, cell.id(), cell.type());
            if (!before.equals(Optional.of(cell.id()))) {
                Cells.load(sql, cell.id(), channel.name());
            }
        } else if (before.isPresent() && before.equals(RackTables.cellOn(sql, channel.name()))) {
            Cells.unload(sql, channel.name());
        }
        sql.createUpdate("UPDATE channels SET declared_cell_id = ? WHERE name = ?")
                .bind(0, cell == null ? null : cell.id())
                .bind(1, channel.name())
                .execute();
    }
}
