/** Simulated cells: an open-circuit voltage, an RC network and a thermal mass, which know their own truth. */
@NullMarked
package cellfarm.simulator.cell;

import org.jspecify.annotations.NullMarked;
