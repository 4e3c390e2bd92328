/** Ageing campaigns: their file, their plan and their results. */
@NullMarked
package cellfarm.core.campaign;

import org.jspecify.annotations.NullMarked;
