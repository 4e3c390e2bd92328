/** Spectra in files: analysers' exports, BDF and plain tables, recognised by content. */
@NullMarked
package cellfarm.analysis.spectrumfile;

import org.jspecify.annotations.NullMarked;
