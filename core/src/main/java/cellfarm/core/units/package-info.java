/** Numbers and quantities as people write them. */
@NullMarked
package cellfarm.core.units;

import org.jspecify.annotations.NullMarked;
