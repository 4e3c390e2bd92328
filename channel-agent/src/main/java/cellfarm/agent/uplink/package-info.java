/** An agent process's connection to the orchestrator: records and status out, acknowledgements and commands in. */
@NullMarked
package cellfarm.agent.uplink;

import org.jspecify.annotations.NullMarked;
