/** Which cell sits on which channel, and the runs that wait for them. */
@NullMarked
package cellfarm.schema.queue;

import org.jspecify.annotations.NullMarked;
