/** The simulated ±50 A amplifier, written from its message table independently of the driver. */
@NullMarked
package cellfarm.simulator.amplifier;

import org.jspecify.annotations.NullMarked;
