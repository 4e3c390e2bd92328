/** The two things a driver needs from the world: bytes and time. */
@NullMarked
package cellfarm.core.link;

import org.jspecify.annotations.NullMarked;
