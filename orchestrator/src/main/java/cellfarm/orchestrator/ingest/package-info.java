/** From agents' batches to committed records and their acknowledgements. */
@NullMarked
package cellfarm.orchestrator.ingest;

import org.jspecify.annotations.NullMarked;
