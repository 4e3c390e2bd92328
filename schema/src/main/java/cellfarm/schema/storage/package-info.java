/** Keeping the data for years: backups, restores, checks, archives and the room that is left. */
@NullMarked
package cellfarm.schema.storage;

import org.jspecify.annotations.NullMarked;
