package cellfarm.cli;

import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The cellfarm command in a process of its own, with its output in files. Closing it kills it. */
public final class Spawned implements AutoCloseable {
    private final Process process;
    private final Path out;
    private final Path err;

    private Spawned(Path folder, List<String> command, Map<String, String> environment) throws IOException {
        out = Files.createTempFile(folder, "out", ".txt");
        err = Files.createTempFile(folder, "err", ".txt");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().removeIf(name -> name.matches("CELLFARM_.*|JOURNAL_STREAM|TERM"));
        builder.environment().putAll(environment);
        process = builder.start();
    }

    public static Spawned start(Path folder, Map<String, String> environment, Object... args) throws IOException {
        return new Spawned(folder, command(System.getProperty("java.class.path"), args), environment);
    }

    /** Starts it as nobody, on a copy of the class path that anybody can read. */
    public static Spawned startAsNobody(Path folder, Object... args) throws IOException {
        List<String> copies = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            Path source = Path.of(entry);
            Path copy = folder.resolve(copies.size() + "-" + source.getFileName());
            if (Files.exists(source)) {
                try (Stream<Path> paths = Files.walk(source)) {
                    for (Path path : paths.toList()) {
                        Files.copy(path, copy.resolve(source.relativize(path)));
                    }
                }
                copies.add(copy.toString());
            }
        }
        Files.setPosixFilePermissions(folder, java.nio.file.attribute.PosixFilePermissions.fromString("rwxrwxrwx"));
        List<String> command = new ArrayList<>(
                List.of(Needs.program("setpriv").toString(), "--reuid=65534", "--regid=65534", "--clear-groups"));
        command.addAll(command(String.join(File.pathSeparator, copies), args));
        return new Spawned(folder, command, Map.of("HOME", folder.toString()));
    }

    private static List<String> command(String classPath, Object... args) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return Stream.concat(
                        Stream.of(
                                java,
                                "-XX:+UseSerialGC",
                                "-XX:TieredStopAtLevel=1",
                                "-cp",
                                classPath,
                                Main.class.getName()),
                        Stream.of(args).map(String::valueOf))
                .toList();
    }

    public long pid() {
        return process.pid();
    }

    public String output() throws IOException {
        return Files.readString(out) + Files.readString(err);
    }

    /** Waits until it has printed the text. */
    public Spawned await(String text) {
        Eventually.until("it prints " + text, () -> {
            boolean alive = process.isAlive();
            boolean printed = output().contains(text);
            if (!alive && !printed) {
                throw new IOException("it ended: " + output());
            }
            return printed;
        });
        return this;
    }

    public Cli awaitExit() throws IOException {
        return new Cli(process.onExit().join().exitValue(), Files.readString(out), Files.readString(err));
    }

    /** Sends a signal by its name, such as TERM. */
    public void signal(String name) throws IOException {
        signal(process.pid(), name);
    }

    public static void signal(long pid, String name) throws IOException {
        new ProcessBuilder(Needs.program("sh").toString(), "-c", "kill -" + name + " " + pid)
                .start()
                .onExit()
                .join();
    }

    /** Ends it as Ctrl-C does. A background job inherits an ignored SIGINT; the JVM treats SIGTERM the same. */
    public Cli interrupt() throws IOException {
        process.destroy();
        return awaitExit();
    }

    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join();
        kill();
    }
}
