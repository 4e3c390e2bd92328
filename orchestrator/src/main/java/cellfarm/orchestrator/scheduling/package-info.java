/** Which run starts where, and the commands that start and stop it. No threads, sockets or SQL. */
@NullMarked
package cellfarm.orchestrator.scheduling;

import org.jspecify.annotations.NullMarked;
