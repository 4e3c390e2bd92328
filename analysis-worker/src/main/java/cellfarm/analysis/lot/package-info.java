/** Reads lists of serial numbers. */
@NullMarked
package cellfarm.analysis.lot;

import org.jspecify.annotations.NullMarked;
