/** Finding, checking and calibrating instruments. */
@NullMarked
package cellfarm.cli.commissioning;

import org.jspecify.annotations.NullMarked;
