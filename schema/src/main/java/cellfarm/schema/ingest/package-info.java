/** Stores a run's records exactly once and in order, with the rows that follow from them. */
@NullMarked
package cellfarm.schema.ingest;

import org.jspecify.annotations.NullMarked;
