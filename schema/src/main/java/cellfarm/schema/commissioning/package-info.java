/** What commissioning leaves in the database. */
@NullMarked
package cellfarm.schema.commissioning;

import org.jspecify.annotations.NullMarked;
