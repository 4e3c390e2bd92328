/** The tables of ageing campaigns. */
@NullMarked
package cellfarm.schema.campaign;

import org.jspecify.annotations.NullMarked;
