package cellfarm.core.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Two pseudo-terminals joined by socat, like a null-modem cable. Closing it pulls the cable. */
public final class PtyPair implements AutoCloseable {
    private final Path near;
    private final Path far;
    private final Process socat;

    private PtyPair(Path directory) throws IOException {
        near = directory.resolve("near");
        far = directory.resolve("far");
        socat = new ProcessBuilder(
                        Needs.program("socat").toString(), "pty,raw,echo=0,link=" + near, "pty,raw,echo=0,link=" + far)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    /** Both ends are symbolic links in the directory. Opening it there again plugs the cable back in. */
    public static PtyPair open(Path directory) throws IOException {
        PtyPair pair = new PtyPair(directory);
        Eventually.until("socat has made its terminals", () -> {
            if (!pair.socat.isAlive()) {
                throw new IOException("socat ended with status " + pair.socat.exitValue());
            }
            return Files.exists(pair.near) && Files.exists(pair.far);
        });
        return pair;
    }

    public String near() {
        return near.toString();
    }

    public String far() {
        return far.toString();
    }

    @Override
    public void close() {
        socat.destroy();
        socat.onExit().join();
    }
}
