/** Figures of spectra, as SVG or PNG. */
@NullMarked
package cellfarm.analysis.plot;

import org.jspecify.annotations.NullMarked;
