/** The driver of the ±50 A amplifier. */
@NullMarked
package cellfarm.agent.amplifier;

import org.jspecify.annotations.NullMarked;
