package cellfarm.schema;

import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.Jdbi;

/**
 * Transactions that hold locks which others need. A process that freezes inside one would hold up the whole farm, so
 * each is marked, and may be ended by another process. To its owner that is a lost connection.
 */
public final class Brief {
    private Brief() {}

    public static <T> T transaction(Jdbi jdbi, HandleCallback<T, RuntimeException> work) {
        return jdbi.inTransaction(sql -> {
            sql.execute("SET LOCAL application_name = 'cellfarm brief'");
            return work.withHandle(sql);
        });
    }

    /** Ends this user's marked transactions that have waited 3 s for their client while another waits for them. */
    public static void endStalled(Handle sql) {
        sql.execute("""
                SELECT pg_terminate_backend(pid) FROM pg_stat_activity stalled
                WHERE datname = current_database() AND usename = current_user AND application_name = 'cellfarm brief'
                    AND wait_event_type = 'Client' AND state_change < now() - interval '3 seconds'
                    AND EXISTS (SELECT FROM pg_stat_activity waiter
                        WHERE waiter.wait_event_type = 'Lock' AND stalled.pid = ANY(pg_blocking_pids(waiter.pid)))""");
    }
}
