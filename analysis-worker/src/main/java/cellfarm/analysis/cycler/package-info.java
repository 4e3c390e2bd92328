/** Reads the exports of battery cyclers, and any other table with time, voltage and current. */
@NullMarked
package cellfarm.analysis.cycler;

import org.jspecify.annotations.NullMarked;
