/** Who may use the farm. */
@NullMarked
package cellfarm.schema.access;

import org.jspecify.annotations.NullMarked;
