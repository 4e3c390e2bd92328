package cellfarm.schema.queue;

import cellfarm.schema.Database;
import java.time.Duration;
import java.util.UUID;

/** Named turns that lapse by the database's clock, so that a dead or frozen holder blocks nobody for long. */
public final class Leases {
    private final Database database;

    public Leases(Database database) {
        this.database = database;
    }

    /** Takes or renews a lease. False while another has it. */
    public boolean hold(String name, UUID holder, Duration length) {
        return database.jdbi().withHandle(sql -> sql.execute("""
                INSERT INTO leases (name, holder, expires_at) VALUES (?, ?, now() + ? * interval '1 millisecond')
                ON CONFLICT (name) DO UPDATE SET holder = excluded.holder, expires_at = excluded.expires_at
                WHERE leases.holder = excluded.holder OR leases.expires_at < now()""", name, holder, length.toMillis()) == 1);
    }

    public void giveUp(UUID holder) {
        database.jdbi().useHandle(sql -> sql.execute("DELETE FROM leases WHERE holder = ?", holder));
    }
}
