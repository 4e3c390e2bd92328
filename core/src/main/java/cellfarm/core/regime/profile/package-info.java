/** Turns a table of current or power over time, as labs save one, into the segments of a step. */
@NullMarked
package cellfarm.core.regime.profile;

import org.jspecify.annotations.NullMarked;
