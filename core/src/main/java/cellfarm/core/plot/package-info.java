/** What every figure shares. */
@NullMarked
package cellfarm.core.plot;

import org.jspecify.annotations.NullMarked;
