package cellfarm.schema.embedded;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** How a program ended, and what it wrote to either stream. */
record Outcome(int status, String output) {
    /** Runs a program to its end, clear of the user's PostgreSQL settings and language. */
    static Outcome of(List<String> command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().put("LC_ALL", "C");
        Process process = builder.start();
        process.getOutputStream().close();
        try (InputStream output = process.getInputStream()) {
            String text = new String(output.readAllBytes(), StandardCharsets.UTF_8);
            // Not waitFor(): the server must also be stopped from a thread that was interrupted.
            return new Outcome(process.onExit().join().exitValue(), text.strip());
        }
    }

    boolean succeeded() {
        return status == 0;
    }
}
