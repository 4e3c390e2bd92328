/** Signals that measure impedance, designed to fit the instrument that plays them. */
@NullMarked
package cellfarm.core.excitation;

import org.jspecify.annotations.NullMarked;
