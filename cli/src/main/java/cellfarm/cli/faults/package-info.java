/** A seeded simulation of a whole farm under faults, on one thread, with the production state machines. */
@NullMarked
package cellfarm.cli.faults;

import org.jspecify.annotations.NullMarked;
