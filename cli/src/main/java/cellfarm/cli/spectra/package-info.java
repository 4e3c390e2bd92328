/** The commands that analyse spectra in files. */
@NullMarked
package cellfarm.cli.spectra;

import org.jspecify.annotations.NullMarked;
