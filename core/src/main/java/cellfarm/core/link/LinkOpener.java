package cellfarm.core.link;

import java.io.IOException;

/** Opens a link, and opens it again after it was lost. */
@FunctionalInterface
public interface LinkOpener {
    /** Opens the link, or throws with a message that names the device and the remedy. */
    ByteLink open() throws IOException;
}
