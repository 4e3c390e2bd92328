/** Configuration and shell completion. */
@NullMarked
package cellfarm.cli.setup;

import org.jspecify.annotations.NullMarked;
