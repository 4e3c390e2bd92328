/** Watching the room that the data takes. */
@NullMarked
package cellfarm.orchestrator.storage;

import org.jspecify.annotations.NullMarked;
