/** The command that serves simulated instruments to other processes. */
@NullMarked
package cellfarm.cli.simulator;

import org.jspecify.annotations.NullMarked;
