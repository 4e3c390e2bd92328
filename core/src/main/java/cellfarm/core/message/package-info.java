/** What agents and orchestrators say to each other over MQTT. */
@NullMarked
package cellfarm.core.message;

import org.jspecify.annotations.NullMarked;
