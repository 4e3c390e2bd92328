/** Keithley 2400-series source-measure units, by SCPI. */
@NullMarked
package cellfarm.agent.keithley;

import org.jspecify.annotations.NullMarked;
