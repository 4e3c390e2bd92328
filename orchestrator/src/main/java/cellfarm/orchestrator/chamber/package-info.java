/** Temperature chambers. */
@NullMarked
package cellfarm.orchestrator.chamber;

import org.jspecify.annotations.NullMarked;
