/** What a pseudo-random binary sequence says about a cell's state, apart from its spectrum. */
@NullMarked
package cellfarm.analysis.prbs;

import org.jspecify.annotations.NullMarked;
