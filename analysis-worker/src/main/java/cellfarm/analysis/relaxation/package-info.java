/** A spectrum as a sum of relaxations: the Kramers-Kronig test and the distribution of relaxation times. */
@NullMarked
package cellfarm.analysis.relaxation;

import org.jspecify.annotations.NullMarked;
