/** Byte links to real instruments: serial ports and TCP sockets. */
@NullMarked
package cellfarm.agent.link;

import org.jspecify.annotations.NullMarked;
