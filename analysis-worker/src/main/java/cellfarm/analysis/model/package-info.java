/** How models are kept as versioned files. */
@NullMarked
package cellfarm.analysis.model;

import org.jspecify.annotations.NullMarked;
