/** The life of a run: its states, and the numbered records it leaves. */
@NullMarked
package cellfarm.core.run;

import org.jspecify.annotations.NullMarked;
