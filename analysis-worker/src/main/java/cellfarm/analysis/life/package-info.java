/** Forecasts of the end of life, knees, and parameters that leave their trend. */
@NullMarked
package cellfarm.analysis.life;

import org.jspecify.annotations.NullMarked;
