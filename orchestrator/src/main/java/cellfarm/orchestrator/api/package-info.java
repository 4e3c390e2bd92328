/** The HTTP API under /api/v1, and the console's files. */
@NullMarked
package cellfarm.orchestrator.api;

import org.jspecify.annotations.NullMarked;
