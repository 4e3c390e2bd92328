/** The farm's figures for Prometheus. */
@NullMarked
package cellfarm.orchestrator.metrics;

import org.jspecify.annotations.NullMarked;
