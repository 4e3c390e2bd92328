/** A private, durable PostgreSQL server in a folder, for a farm with nothing else installed. */
@NullMarked
package cellfarm.schema.embedded;

import org.jspecify.annotations.NullMarked;
