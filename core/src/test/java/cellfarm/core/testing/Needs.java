package cellfarm.core.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** What some tests need beyond a JDK. Without it they are skipped, except in CI, where they fail. */
public final class Needs {
    private Needs() {}

    /** A file or folder of the outside reference data. */
    public static Path reference(String name) {
        Path path = Path.of(System.getProperty("cellfarm.reference", "reference"))
                .resolve(name)
                .normalize();
        require(Files.exists(path), "reference data " + name);
        return path;
    }

    /** A program on the PATH. */
    public static Path program(String name) {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(java.io.File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), "the program " + name);
        return found.orElseThrow();
    }

    /** For a test that takes from a quarter of a minute up. CI runs these, and so does {@code -Dcellfarm.slow}. */
    public static void time() {
        Assumptions.assumeTrue(
                "true".equals(System.getenv("CI"))
                        || !System.getProperty("cellfarm.slow", "false").equals("false"),
                "is slow: run it with -Dcellfarm.slow");
    }

    private static void require(boolean present, String what) {
        if (!present && "true".equals(System.getenv("CI"))) {
            throw new AssertionError("CI needs " + what);
        }
        Assumptions.assumeTrue(present, "needs " + what);
    }
}
