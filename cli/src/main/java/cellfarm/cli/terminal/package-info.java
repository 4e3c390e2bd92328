/** How commands speak: tables for people, or one JSON document for scripts. */
@NullMarked
package cellfarm.cli.terminal;

import org.jspecify.annotations.NullMarked;
