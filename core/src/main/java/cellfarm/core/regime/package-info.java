/** A regime as data: what to do to a cell, and when to stop. */
@NullMarked
package cellfarm.core.regime;

import org.jspecify.annotations.NullMarked;
