/** A cell's results over its life: steps, cycles, measurements, forecasts and models. */
@NullMarked
package cellfarm.schema.history;

import org.jspecify.annotations.NullMarked;
