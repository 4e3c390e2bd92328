/** The cellfarm command's entry point. */
@NullMarked
package cellfarm.cli;

import org.jspecify.annotations.NullMarked;
