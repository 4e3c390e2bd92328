/** Regimes on the command line: loading one with its files, and the commands that need no farm. */
@NullMarked
package cellfarm.cli.regime;

import org.jspecify.annotations.NullMarked;
