/** The commands that are clients of the HTTP API. */
@NullMarked
package cellfarm.cli.client;

import org.jspecify.annotations.NullMarked;
