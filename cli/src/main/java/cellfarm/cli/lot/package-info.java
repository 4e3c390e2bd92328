/** The commands and the demo of screening. */
@NullMarked
package cellfarm.cli.lot;

import org.jspecify.annotations.NullMarked;
