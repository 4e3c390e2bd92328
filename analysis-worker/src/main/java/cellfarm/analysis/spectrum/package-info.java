/** An impedance spectrum as a value, whatever measured it. */
@NullMarked
package cellfarm.analysis.spectrum;

import org.jspecify.annotations.NullMarked;
