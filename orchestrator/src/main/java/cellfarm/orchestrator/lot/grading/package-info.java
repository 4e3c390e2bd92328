/** From a lot's tests to its grades, statistics and packs. Nothing here reads or writes. */
@NullMarked
package cellfarm.orchestrator.lot.grading;

import org.jspecify.annotations.NullMarked;
