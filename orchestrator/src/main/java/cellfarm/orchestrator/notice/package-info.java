/** Telling people by webhook. */
@NullMarked
package cellfarm.orchestrator.notice;

import org.jspecify.annotations.NullMarked;
