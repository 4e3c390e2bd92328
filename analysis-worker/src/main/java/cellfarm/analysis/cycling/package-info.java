/** What steps and cycles say about a cell: totals, pulses, relaxation and differential curves. */
@NullMarked
package cellfarm.analysis.cycling;

import org.jspecify.annotations.NullMarked;
