/** Read-only queries: the rack, runs with their results, and recorded samples. */
@NullMarked
package cellfarm.schema.report;

import org.jspecify.annotations.NullMarked;
