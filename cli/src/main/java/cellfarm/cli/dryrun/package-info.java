/** Runs the real step engine and the cell's safety checks on a simulated cell, in long strides. */
@NullMarked
package cellfarm.cli.dryrun;

import org.jspecify.annotations.NullMarked;
