/** What orchestrators tell each other through Hazelcast. It informs, and decides nothing. */
@NullMarked
package cellfarm.orchestrator.cluster;

import org.jspecify.annotations.NullMarked;
