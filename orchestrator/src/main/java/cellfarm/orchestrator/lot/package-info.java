/** Screening of incoming cells. */
@NullMarked
package cellfarm.orchestrator.lot;

import org.jspecify.annotations.NullMarked;
