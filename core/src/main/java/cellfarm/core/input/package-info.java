/** Reading what people write, and telling them what is wrong with it. */
@NullMarked
package cellfarm.core.input;

import org.jspecify.annotations.NullMarked;
