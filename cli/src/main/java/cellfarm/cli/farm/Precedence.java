package cellfarm.cli.farm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import cellfarm.schema.thread.Daemons;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has Linux give a core to a channel before work that can wait, so that a halt does not queue behind an analysis. Raising
 * the channels would need a privilege, and Java's own priorities do nothing there, so the rest is lowered with renice.
 */
final class Precedence implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Precedence.class);

    /** A tenth of the usual share, which still gets work done on a computer that others keep busy. */
    private static final String NICE = "10";

    /** Beginnings of threads' names. A thread inherits its maker's priority, so none of these may make a channel's. */
    private static final Pattern CAN_WAIT = Pattern.compile(
            "analysis-worker|cellfarm ingest|ForkJoinPool|C[12] Compiler|api-(samples|checks|imports|dry-runs)");

    private static final Path THREADS = Path.of("/proc/self/task");
    private static final int NICE_FIELD_AFTER_NAME = 16;

    /** Threads and PostgreSQL's processes come and go. */
    private static final long LOOK_MILLIS = 3000;

    /** Linux lets an ordinary user change ten groups a second. */
    private static final long BETWEEN_GROUPS_MILLIS = 110;

    private final List<ProcessHandle> servers;
    private final Thread thread = Daemons.thread("precedence", this::keepLowering);

    private Precedence(List<ProcessHandle> servers) {
        this.servers = servers;
    }

    /** Does nothing on other systems. */
    static Precedence start(Optional<ProcessHandle> postgres) {
        Precedence precedence = new Precedence(postgres.stream().toList());
        if (Files.isDirectory(THREADS)) {
            precedence.thread.start();
        }
        return precedence;
    }

    private void keepLowering() {
        try {
            while (true) {
                lower();
                Thread.sleep(LOOK_MILLIS);
            }
        } catch (IOException e) {
            LOG.info("Channels have no precedence over analysis and the database: {}", e.getMessage());
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private void lower() throws IOException, InterruptedException {
        List<Path> processes = servers.stream()
                .filter(ProcessHandle::isAlive)
                .flatMap(server -> Stream.concat(Stream.of(server), server.children()))
                .map(process -> Path.of("/proc", Long.toString(process.pid())))
                .toList();
        List<String> ids = new ArrayList<>();
        try (Stream<Path> threads = Files.list(THREADS)) {
            Stream.concat(
                            threads.filter(task ->
                                    CAN_WAIT.matcher(read(task.resolve("comm"))).lookingAt()),
                            processes.stream())
                    .filter(Precedence::isAhead)
                    .forEach(task -> ids.add(String.valueOf(task.getFileName())));
        }
        if (!ids.isEmpty()) {
            ids.addAll(0, List.of("renice", NICE, "-p"));
            new ProcessBuilder(ids)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start()
                    .waitFor();
        }
        for (Path process : processes) {
            lowerGroup(process.resolve("autogroup"));
        }
    }

    private static boolean isAhead(Path task) {
        String stat = read(task.resolve("stat"));
        String[] fields = stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", -1);
        return fields.length > NICE_FIELD_AFTER_NAME
                && Integer.parseInt(fields[NICE_FIELD_AFTER_NAME]) < Integer.parseInt(NICE);
    }

    /** Each of PostgreSQL's processes starts a session. Where Linux shares by session, each would weigh as much as all channels. */
    private static void lowerGroup(Path group) throws InterruptedException {
        if (read(group).strip().endsWith(" nice 0")) {
            try {
                Files.writeString(group, NICE);
            } catch (IOException e) {
                LOG.debug("{} stays as it is", group, e);
            }
            Thread.sleep(BETWEEN_GROUPS_MILLIS);
        }
    }

    /** Empty for a task that has ended. */
    private static String read(Path file) {
        try {
            return Files.readString(file, ISO_8859_1);
        } catch (IOException e) {
            return "";
        }
    }

    @Override
    public void close() {
        thread.interrupt();
    }
}
