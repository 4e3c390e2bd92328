/** Delimited text files as people save them: any usual separator, decimal comma, title rows and blank rows. */
@NullMarked
package cellfarm.analysis.table;

import org.jspecify.annotations.NullMarked;
