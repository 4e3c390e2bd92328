package cellfarm.schema.embedded;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** How a program ended, and what it wrote to either stream. */
record Outcome(int status, String output) {
    /** Runs a program to its end, clear of the user's PostgreSQL settings and language. */
    static Outcome of(List<String> command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().put("LC_ALL", "C");
        return Disk.POSIX ? throughPipe(builder) : throughFile(builder);
    }

    private static Outcome throughPipe(ProcessBuilder builder) throws IOException {
        Process process = builder.start();
        process.getOutputStream().close();
        try (InputStream output = process.getInputStream()) {
            String text = new String(output.readAllBytes(), StandardCharsets.UTF_8);
            // Not waitFor(): the server must also be stopped from a thread that was interrupted.
            return new Outcome(process.onExit().join().exitValue(), text.strip());
        }
    }

    /** On Windows the server inherits pg_ctl's output, so a pipe would never end. */
    static Outcome throughFile(ProcessBuilder builder) throws IOException {
        Path output = Files.createTempFile("cellfarm-postgres-", ".txt");
        try {
            Process process = builder.redirectOutput(output.toFile()).start();
            process.getOutputStream().close();
            int status = process.onExit().join().exitValue();
            try (InputStream text = new FileInputStream(output.toFile())) {
                return new Outcome(status, new String(text.readAllBytes(), StandardCharsets.UTF_8).strip());
            }
        } finally {
            Disk.deleteIfPossible(output);
        }
    }

    boolean succeeded() {
        return status == 0;
    }
}
