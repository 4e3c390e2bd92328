/** The commands for notices and webhooks. */
@NullMarked
package cellfarm.cli.notice;

import org.jspecify.annotations.NullMarked;
