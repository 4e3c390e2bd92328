/** The commands that analyse files, with no server. */
@NullMarked
package cellfarm.cli.analysis;

import org.jspecify.annotations.NullMarked;
