/** Learning SoH, SoC or any other number from labelled spectra. */
@NullMarked
package cellfarm.analysis.learning;

import org.jspecify.annotations.NullMarked;
