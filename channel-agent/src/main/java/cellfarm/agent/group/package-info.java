/** Several units in parallel on one cell, driven as one instrument. */
@NullMarked
package cellfarm.agent.group;

import org.jspecify.annotations.NullMarked;
