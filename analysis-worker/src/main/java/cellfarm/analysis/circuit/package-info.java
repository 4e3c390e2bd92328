/** Equivalent circuits, and fitting them to a spectrum without a guess. */
@NullMarked
package cellfarm.analysis.circuit;

import org.jspecify.annotations.NullMarked;
