/** A cell, its amplifiers and their cables on one simulated clock, which the reader of a link drives. */
@NullMarked
package cellfarm.simulator.bench;

import org.jspecify.annotations.NullMarked;
