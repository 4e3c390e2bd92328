/** Ageing campaigns. */
@NullMarked
package cellfarm.orchestrator.campaign;

import org.jspecify.annotations.NullMarked;
