package cellfarm.agent.instrument;

import java.io.IOException;

/** The link is open, but the instrument has stopped speaking. */
public final class SilentInstrumentException extends IOException {
    private static final long serialVersionUID = 1L;

    public SilentInstrumentException(String message) {
        super(message);
    }
}
