/** Threads for work in the background. */
@NullMarked
package cellfarm.core.thread;

import org.jspecify.annotations.NullMarked;
