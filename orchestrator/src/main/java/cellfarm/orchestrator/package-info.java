/** Which regime runs where, and how people and programs reach the farm. */
@NullMarked
package cellfarm.orchestrator;

import org.jspecify.annotations.NullMarked;
