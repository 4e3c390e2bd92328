/** One channel: its commands, its run and its instrument, on one thread. */
@NullMarked
package cellfarm.agent.channel;

import org.jspecify.annotations.NullMarked;
