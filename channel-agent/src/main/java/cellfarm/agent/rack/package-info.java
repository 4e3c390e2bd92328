/** The rack file: which instrument is on which port. */
@NullMarked
package cellfarm.agent.rack;

import org.jspecify.annotations.NullMarked;
