/** Takes jobs from the database and writes their results back. */
@NullMarked
package cellfarm.analysis.worker;

import org.jspecify.annotations.NullMarked;
