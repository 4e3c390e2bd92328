package cellfarm.schema.queue;

import org.jspecify.annotations.Nullable;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Hello;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** The channels that agents have introduced. */
public final class Channels {
    private final Database database;

    public Channels(Database database) {
        this.database = database;
    }

    /** Stores all of a hello's channels and declared cells, or throws {@link BadInputException} and stores none. */
    public void register(Hello hello) {
        RackTables.change(
                database,
                sql -> hello.channels().forEach(channel -> {
                    claim(sql, hello.agent(), channel);
                    declare(sql, channel);
                }));
    }

    /** Lets the channel finish its run and take no other; a null reason puts it back in service. */
    public void drain(String channel, @Nullable String reason) {
        RackTables.change(database, sql -> sql.createUpdate("UPDATE channels SET drained_for = ? WHERE name = ?")
                .bind(0, reason == null ? null : Stored.text(reason))
                .bind(1, channel)
                .execute());
    }

    private static void claim(Handle sql, String agent, Hello.Channel channel) {
        String owner = sql.select("SELECT agent FROM channels WHERE name = ?", channel.name())
                .mapTo(String.class)
                .findOne()
                .orElse(agent);
        if (!owner.equals(agent)) {
            RackTables.activeRunOn(sql, channel.name()).ifPresent(runId -> {
                throw new BadInputException("channel " + channel.name() + " has run " + runId + " active under agent "
                        + owner + "; bring that agent back, or give this channel another name");
            });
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
