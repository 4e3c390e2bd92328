package cellfarm.cli.simulator;

import cellfarm.core.link.ByteLink;
import org.jspecify.annotations.Nullable;

/** Where a simulated unit meets its one client. One thread uses it. */
interface Port extends AutoCloseable {
    /** Where the unit listens. */
    String address();

    /** A link to the next client, or null when none came within about this time. */
    @Nullable
    ByteLink awaitClient(long timeoutMicros);

    /** Called now and then while a client is served. */
    default void turnAwayOthers() {}

    @Override
    void close();
}
