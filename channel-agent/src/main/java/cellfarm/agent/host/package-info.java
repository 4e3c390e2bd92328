/** The process that hosts a rack's channel agents: their threads, journals and shared uplink. */
@NullMarked
package cellfarm.agent.host;

import org.jspecify.annotations.NullMarked;
