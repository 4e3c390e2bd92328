/** From samples and events to a run's numbered records. */
@NullMarked
package cellfarm.agent.recording;

import org.jspecify.annotations.NullMarked;
