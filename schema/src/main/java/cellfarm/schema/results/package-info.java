/** What analysis workers ask of the database: jobs, a run's steps and samples, and a place for results. */
@NullMarked
package cellfarm.schema.results;

import org.jspecify.annotations.NullMarked;
