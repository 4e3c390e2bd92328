/** Capacity, energy, efficiency, health and state of charge from a run's steps, each with its uncertainty. */
@NullMarked
package cellfarm.analysis.capacity;

import org.jspecify.annotations.NullMarked;
