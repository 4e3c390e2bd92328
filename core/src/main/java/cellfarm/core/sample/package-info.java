/** Raw samples as instrument counts, and their lossless storage in chunks. */
@NullMarked
package cellfarm.core.sample;

import org.jspecify.annotations.NullMarked;
