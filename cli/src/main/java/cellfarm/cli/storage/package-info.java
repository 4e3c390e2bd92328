/** Backups, checks and archives of the data. */
@NullMarked
package cellfarm.cli.storage;

import org.jspecify.annotations.NullMarked;
