/** What every driver offers: bounded programs in, timed samples out. */
@NullMarked
package cellfarm.agent.instrument;

import org.jspecify.annotations.NullMarked;
