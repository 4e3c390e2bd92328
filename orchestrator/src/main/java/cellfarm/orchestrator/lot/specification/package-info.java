/** What a lot's cells are tested for, how, and within which limits. */
@NullMarked
package cellfarm.orchestrator.lot.specification;

import org.jspecify.annotations.NullMarked;
