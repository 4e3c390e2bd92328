package cellfarm.cli.commissioning;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs another program, with no shell, for one line of answer. */
final class Programs {
    private static final int MOST_BYTES = 1024;

    private Programs() {}

    static String firstLine(List<String> command, Duration patience, ProcessBuilder.Redirect errors)
            throws IOException {
        Process process = new ProcessBuilder(command).redirectError(errors).start();
        try (InputStream out = process.getInputStream()) {
            process.getOutputStream().close();
            if (!process.waitFor(patience.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new IOException(command.get(0) + " did not finish in " + patience.toSeconds() + " s");
            }
            if (process.exitValue() != 0) {
                throw new IOException(command.get(0) + " ended with status " + process.exitValue());
            }
            return new String(out.readNBytes(Math.min(MOST_BYTES, out.available())), StandardCharsets.UTF_8)
                    .lines()
                    .findFirst()
                    .orElse("")
                    .strip();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while waiting for " + command.get(0), e);
        } finally {
            process.destroyForcibly();
        }
    }
}
