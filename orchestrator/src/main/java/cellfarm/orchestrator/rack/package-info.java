/** The rack as the API sees it: live state in, commands out. */
@NullMarked
package cellfarm.orchestrator.rack;

import org.jspecify.annotations.NullMarked;
