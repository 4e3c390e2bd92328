/** Commands that build models, and that tell a cell's charge, function and life from files. */
@NullMarked
package cellfarm.cli.state;

import org.jspecify.annotations.NullMarked;
