/** Reports that someone can print and sign. */
@NullMarked
package cellfarm.orchestrator.report;

import org.jspecify.annotations.NullMarked;
