/** The rack at this moment, for those who watch it. */
@NullMarked
package cellfarm.orchestrator.live;

import org.jspecify.annotations.NullMarked;
