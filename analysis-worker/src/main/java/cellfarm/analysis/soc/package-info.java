/** A cell's equivalent circuit, the filter that tracks its state of charge, and the duties it can meet. */
@NullMarked
package cellfarm.analysis.soc;

import org.jspecify.annotations.NullMarked;
