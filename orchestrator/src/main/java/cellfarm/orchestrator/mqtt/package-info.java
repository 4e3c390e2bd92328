/** The MQTT endpoint that agents connect to: sockets and sign-in, and no knowledge of what is said. */
@NullMarked
package cellfarm.orchestrator.mqtt;

import org.jspecify.annotations.NullMarked;
