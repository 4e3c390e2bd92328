/** The commands that run a farm, whole or one role at a time. */
@NullMarked
package cellfarm.cli.farm;

import org.jspecify.annotations.NullMarked;
