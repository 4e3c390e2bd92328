/** Cell types and their limits. */
@NullMarked
package cellfarm.core.cell;

import org.jspecify.annotations.NullMarked;
