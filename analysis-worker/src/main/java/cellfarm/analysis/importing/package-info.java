/** Turns another cycler's file into a run. */
@NullMarked
package cellfarm.analysis.importing;

import org.jspecify.annotations.NullMarked;
