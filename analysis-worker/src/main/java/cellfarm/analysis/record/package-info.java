/** Files of time, voltage and current: the Battery Data Format and plain tables. */
@NullMarked
package cellfarm.analysis.record;

import org.jspecify.annotations.NullMarked;
