/** Benchmarks, each beside its baseline. */
@NullMarked
package cellfarm.cli.bench;

import org.jspecify.annotations.NullMarked;
