/** The connection to the farm's PostgreSQL, migrated to this program's schema. */
@NullMarked
package cellfarm.schema;

import org.jspecify.annotations.NullMarked;
