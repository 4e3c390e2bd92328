/** What the HTTP and MQTT listeners share to protect themselves: TLS and limits on rate. */
@NullMarked
package cellfarm.orchestrator.access;

import org.jspecify.annotations.NullMarked;
