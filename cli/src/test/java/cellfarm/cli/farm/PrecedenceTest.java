package cellfarm.cli.farm;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.cli.Spawned;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class PrecedenceTest {
    @TempDir
    Path folder;

    @Test
    void anOrdinaryUsersFarmLowersAnalysisAndTheDatabaseButNoChannel() throws IOException {
        Needs.program("renice");
        Object[] args = {"up", "--rack", "rack.yaml", "--port", 0};
        try (Spawned simulator =
                Spawned.start(folder, Map.of(), "simulator", "--channels", 1, "--write-rack", "rack.yaml")) {
            simulator.await("Wrote");
            Files.setPosixFilePermissions(folder.resolve("rack.yaml"), PosixFilePermissions.fromString("rw-r--r--"));
            try (Spawned up = "root".equals(System.getProperty("user.name"))
                    ? Spawned.startAsNobody(folder, args)
                    : Spawned.start(folder, Map.of(), args)) {
                up.await("is up");
                try {
                    assertLowered(procOf(up.pid()));
                } finally {
                    up.interrupt();
                }
            }
        }
    }

    private void assertLowered(Path farm) throws IOException {
        Path pidFile = folder.resolve(DataFolder.DEFAULT).resolve("postgres/cluster/postmaster.pid");
        List<Path> postgres = ProcessHandle.of(
                        Long.parseLong(Files.readAllLines(pidFile).get(0)))
                .orElseThrow()
                .children()
                .map(child -> procOf(child.pid()))
                .toList();
        assertThat(postgres).isNotEmpty();
        for (Path process : postgres) {
            Path group = process.resolve("autogroup");
            Eventually.until(
                    process + " is lowered",
                    () -> !Files.exists(process)
                            || (niceOf(process) >= 10
                                    && !(Files.exists(group)
                                            && Files.readString(group).endsWith(" nice 0\n"))));
        }
        for (String name : List.of("analysis-worker", "cellfarm ingest")) {
            Eventually.until(name + " is lowered", () -> niceOf(thread(farm, name)) >= 10);
        }
        for (String name : List.of("channel-ch01", "journal ch01", "VM Thread")) {
            assertThat(niceOf(thread(farm, name))).as(name).isEqualTo(niceOf(farm));
        }
    }

    private static Path procOf(long pid) {
        return Path.of("/proc", Long.toString(pid));
    }

    private static Path thread(Path process, String name) throws IOException {
        try (Stream<Path> threads = Files.list(process.resolve("task"))) {
            for (Path thread : threads.toList()) {
                if (Files.exists(thread)
                        && Files.readString(thread.resolve("comm")).strip().equals(name)) {
                    return thread;
                }
            }
        }
        throw new AssertionError("no thread is named " + name);
    }

    private static int niceOf(Path task) throws IOException {
        return Integer.parseInt(Files.readString(task.resolve("stat"))
                .replaceFirst(".*\\) ", "")
                .split(" ", -1)[16]);
    }
}
