/** Temperature chambers, and the cells in them. */
@NullMarked
package cellfarm.schema.chamber;

import org.jspecify.annotations.NullMarked;
