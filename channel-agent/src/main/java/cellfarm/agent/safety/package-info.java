/** The agent's checks on a cell: before a start, on every sample, and after a halt. */
@NullMarked
package cellfarm.agent.safety;

import org.jspecify.annotations.NullMarked;
