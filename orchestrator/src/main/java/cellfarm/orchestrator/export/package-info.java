/** Runs as files that other programs read: the Battery Data Format. */
@NullMarked
package cellfarm.orchestrator.export;

import org.jspecify.annotations.NullMarked;
