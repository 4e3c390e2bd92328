package cellfarm.agent.link;

import java.io.IOException;

/** Another program, or another channel, has the port. */
public final class PortInUseException extends IOException {
    private static final long serialVersionUID = 1L;

    PortInUseException(String message) {
        super(message);
    }
}
