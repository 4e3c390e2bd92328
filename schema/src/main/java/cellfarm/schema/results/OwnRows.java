package cellfarm.schema.results;

import org.jdbi.v3.core.Handle;

/** Results that go into tables of their own, in the transaction that marks the job done. */
@FunctionalInterface
public interface OwnRows {
    OwnRows NONE = handle -> {};

    /** A job may run twice, so this deletes what an earlier attempt wrote, or upserts. */
    void replace(Handle handle);
}
