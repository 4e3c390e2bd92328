/** A lab's own certificate authority, and the PEM files that servers and clients read. */
@NullMarked
package cellfarm.cli.tls;

import org.jspecify.annotations.NullMarked;
