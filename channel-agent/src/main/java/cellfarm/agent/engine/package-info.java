/** The step engine: a pure state machine from readings to outputs. */
@NullMarked
package cellfarm.agent.engine;

import org.jspecify.annotations.NullMarked;
