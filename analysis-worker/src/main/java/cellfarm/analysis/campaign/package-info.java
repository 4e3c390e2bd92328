/** From an ageing campaign's reference tests to life at the use temperature. */
@NullMarked
package cellfarm.analysis.campaign;

import org.jspecify.annotations.NullMarked;
