/** The local, checksummed log that holds a channel's records until PostgreSQL has them. */
@NullMarked
package cellfarm.agent.journal;

import org.jspecify.annotations.NullMarked;
