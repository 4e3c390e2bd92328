/** The commands and the demo of ageing campaigns. */
@NullMarked
package cellfarm.cli.campaign;

import org.jspecify.annotations.NullMarked;
