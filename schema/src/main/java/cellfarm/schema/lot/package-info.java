/** Lots of incoming cells, and the tests that they have had. */
@NullMarked
package cellfarm.schema.lot;

import org.jspecify.annotations.NullMarked;
