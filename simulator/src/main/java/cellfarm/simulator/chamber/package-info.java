/** A temperature chamber whose controller speaks Modbus. */
@NullMarked
package cellfarm.simulator.chamber;

import org.jspecify.annotations.NullMarked;
