/** The commands for temperature chambers. */
@NullMarked
package cellfarm.cli.chamber;

import org.jspecify.annotations.NullMarked;
