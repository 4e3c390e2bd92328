/** What is concluded from stored spectra, and the corrections for leads that apply to them. */
@NullMarked
package cellfarm.schema.spectra;

import org.jspecify.annotations.NullMarked;
