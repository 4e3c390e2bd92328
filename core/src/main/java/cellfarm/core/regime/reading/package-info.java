/** Reads regime files, and refuses those that a cell must not get. */
@NullMarked
package cellfarm.core.regime.reading;

import org.jspecify.annotations.NullMarked;
