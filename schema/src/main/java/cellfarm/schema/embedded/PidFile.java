package cellfarm.schema.embedded;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What a cluster's postmaster.pid is worth: after a reboot, or in a copied folder, its number is someone else's. */
enum PidFile {
    ABSENT,
    /** Its process is this cluster's server. */
    OURS,
    /** Its process is gone, or is something else. */
    STALE,
    /** Its process cannot be told from this cluster's server, so both are left alone. */
    DOUBTFUL;

    static Path in(Path cluster) {
        return cluster.resolve("postmaster.pid");
    }

    static PidFile of(Path cluster) throws IOException {
        if (!Files.exists(in(cluster))) {
            return ABSENT;
        }
        Optional<ProcessHandle> process = processIn(cluster);
        if (process.isEmpty()) {
            return STALE;
        }
        ProcessHandle.Info info = process.get().info();
        String command = info.commandLine().or(info::command).orElse("");
        if (!command.contains("postgres")) {
            return STALE;
        }
        try {
            // A server works in its cluster's folder, also after that was renamed.
            return Files.isSameFile(Path.of("/proc", Long.toString(process.get().pid()), "cwd"), cluster)
                    ? OURS
                    : STALE;
        } catch (IOException e) {
            return command.contains(" -D " + cluster + " -") || runsProgramsOf(cluster, info) ? OURS : DOUBTFUL;
        }
    }

    /** Whichever has that number now. */
    static Optional<ProcessHandle> processIn(Path cluster) throws IOException {
        String pid = Files.readString(in(cluster), StandardCharsets.ISO_8859_1)
                .lines()
                .findFirst()
                .orElse("");
        return pid.matches("[1-9]\\d{0,8}") ? ProcessHandle.of(Long.parseLong(pid)) : Optional.empty();
    }

    /** Windows tells no arguments. But each folder has programs of its own, and nothing else runs those. */
    static boolean runsProgramsOf(Path cluster, ProcessHandle.Info process) {
        Path directory = cluster.getParent();
        return directory != null
                && process.command()
                        .map(Path::of)
                        .filter(program -> program.startsWith(directory))
                        .isPresent();
    }
}
