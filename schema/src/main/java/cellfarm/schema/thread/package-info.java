/** Threads for work in the background. */
@NullMarked
package cellfarm.schema.thread;

import org.jspecify.annotations.NullMarked;
