/** Work that one orchestrator at a time does for the whole farm. */
@NullMarked
package cellfarm.orchestrator.chore;

import org.jspecify.annotations.NullMarked;
