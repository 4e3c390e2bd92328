/** Reminders that calibrations are due. */
@NullMarked
package cellfarm.orchestrator.commissioning;

import org.jspecify.annotations.NullMarked;
