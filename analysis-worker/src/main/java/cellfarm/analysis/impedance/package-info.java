/** From a record of voltage and current to impedance with its uncertainty. Pure numerics: no files, no database. */
@NullMarked
package cellfarm.analysis.impedance;

import org.jspecify.annotations.NullMarked;
