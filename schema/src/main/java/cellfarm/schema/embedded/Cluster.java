package cellfarm.schema.embedded;

import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** PostgreSQL's data folder and the commands that make, start and stop it. The caller holds the folder's lock. */
final class Cluster {
    static final String USER = "cellfarm";
    static final String HOST = "127.0.0.1";

    /** On the command line, where no edit to postgresql.conf can undo them. */
    private static final String SETTINGS =
            "-c listen_addresses=" + HOST + " -c unix_socket_directories= -c fsync=on -c full_page_writes=on";
    /** Recovery after a crash replays up to a gigabyte of log, perhaps from a memory card. */
    private static final String WAIT = "--timeout=900";

    private static final int START_ATTEMPTS = 3;

    private final Path directory;
    private final Path data;
    private final Path bin;
    private final Account account;

    Cluster(Path directory, boolean tryNamespace) throws IOException {
        this.directory = directory;
        data = directory.resolve("cluster");
        Disk.deletePartials(directory);
        bin = Binaries.install(directory);
        account = Account.choose(bin, data, tryNamespace);
    }

    /** Makes the cluster if there is none, and returns its password. */
    String prepare() throws IOException {
        Path passwordFile = directory.resolve("password");
        if (!Files.exists(data)) {
            byte[] random = new byte[24];
            new SecureRandom().nextBytes(random);
            Disk.writeSecret(passwordFile, HexFormat.of().formatHex(random));
            create(passwordFile);
        } else if (!Files.exists(passwordFile)) {
            throw new ExplainedException(
                    "the database's password file " + passwordFile + " is missing; restore it from a backup");
        }
        account.own(data);
        // A copy made without its modes is one that PostgreSQL refuses.
        Disk.setMode(data, "rwx------");
        return Files.readString(passwordFile).strip();
    }

    /** Returns the port. pg_ctl gives the server a session of its own, out of reach of the terminal's Ctrl-C. */
    int start() throws IOException {
        // On Windows, recovery after a crash cannot sync a file in the cluster that pg_ctl holds open.
        Path log = (Disk.POSIX ? data : directory).resolve("server.log");
        for (int attempt = 1; ; attempt++) {
            stop();
            if (Files.exists(log)) {
                Disk.publish(log, log.resolveSibling("server.previous.log"));
            }
            int port = freePort(attempt == 1 ? lastPort() : 0);
            Outcome outcome = control("start", "--log=" + log, "--options=-p " + port + " " + SETTINGS);
            if (outcome.succeeded()) {
                Disk.writeSecret(directory.resolve("port"), Integer.toString(port));
                return port;
            }
            // Another program may have taken the port, or a killed server's children may still be leaving.
            if (attempt == START_ATTEMPTS) {
                stop();
                throw new ExplainedException(
                        "PostgreSQL did not start: " + complaint(log, outcome) + " (its log is " + log + ")");
            }
        }
    }

    Optional<ProcessHandle> process() throws IOException {
        return PidFile.of(data) == PidFile.OURS ? PidFile.processIn(data) : Optional.empty();
    }

    /** Stops this cluster's server, whether this farm started it or a killed one left it. */
    void stop() throws IOException {
        PidFile pidFile = PidFile.of(data);
        if (pidFile == PidFile.STALE) {
            Files.deleteIfExists(PidFile.in(data));
        } else if (pidFile == PidFile.OURS) {
            Outcome outcome = control("stop", "--mode=fast");
            if (!outcome.succeeded() && PidFile.of(data) == PidFile.OURS) {
                throw new ExplainedException("PostgreSQL in " + data + " did not stop: " + outcome.output());
            }
        }
    }

    private void create(Path passwordFile) throws IOException {
        Path partial = Disk.partialFolder(directory);
        Path password = Files.copy(passwordFile, partial.resolve("password"));
        Path fresh = partial.resolve("cluster");
        account.own(partial);
        Outcome outcome = account.run(
                program("initdb"),
                "--pgdata=" + fresh,
                "--username=" + USER,
                "--pwfile=" + password,
                "--auth=scram-sha-256",
                "--data-checksums",
                "--encoding=UTF8",
                "--locale=C",
                "--no-instructions");
        if (!outcome.succeeded()) {
            Disk.deleteIfPossible(partial);
            throw new ExplainedException("cannot make a database in " + directory + ": " + gist(outcome.output()));
        }
        Disk.publish(fresh, data);
        Disk.deleteIfPossible(partial);
    }

    private Outcome control(String... arguments) throws IOException {
        return account.run(
                program("pg_ctl"),
                Stream.concat(Stream.of(arguments), Stream.of("--pgdata=" + data, "--silent", WAIT))
                        .toArray(String[]::new));
    }

    private Path program(String name) {
        return bin.resolve(Disk.POSIX ? name : name + ".exe");
    }

    private static String complaint(Path log, Outcome outcome) throws IOException {
        return gist(Files.exists(log) ? new String(Files.readAllBytes(log), StandardCharsets.UTF_8) : outcome.output());
    }

    private static String gist(String output) {
        Matcher error = Pattern.compile("(?:FATAL|PANIC|error): +(.*)").matcher(output);
        return error.find() ? error.group(1) : output.strip();
    }

    /** Workers and notebooks keep their connection string across a restart, as long as the port is free. */
    private int lastPort() throws IOException {
        Path file = directory.resolve("port");
        String text = Files.isReadable(file) ? Files.readString(file).strip() : "";
        return text.matches("[1-6]?\\d{4}") ? Integer.parseInt(text) : 0;
    }

    private static int freePort(int wanted) throws IOException {
        try (ServerSocket socket = new ServerSocket(wanted, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (BindException e) {
            if (wanted == 0) {
                throw e;
            }
            return freePort(0);
        }
    }
}
