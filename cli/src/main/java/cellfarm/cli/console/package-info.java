/** What the orchestrator's plots need from the modules that it cannot see. */
@NullMarked
package cellfarm.cli.console;

import org.jspecify.annotations.NullMarked;
