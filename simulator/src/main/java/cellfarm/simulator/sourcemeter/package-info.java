/** A Keithley 2400-series source-measure unit that speaks SCPI, on a simulated cell. */
@NullMarked
package cellfarm.simulator.sourcemeter;

import org.jspecify.annotations.NullMarked;
