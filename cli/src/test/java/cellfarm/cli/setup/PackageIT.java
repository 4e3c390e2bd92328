package cellfarm.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.cli.Cli;
import cellfarm.cli.Spawned;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What a user downloads. Maven runs this once it has made the archive. */
@DisabledOnOs(OS.WINDOWS)
class PackageIT {
    private Path folder;

    @BeforeEach
    void makeFolder(@TempDir Path temporary) throws IOException {
        Needs.time();
        folder = Files.createDirectory(temporary.resolve("my lab"));
        for (Path open : List.of(temporary, folder)) {
            Files.setPosixFilePermissions(open, PosixFilePermissions.fromString("rwxrwxrwx"));
        }
    }

    @Test
    void theArchiveFinishesTheDemoForAnOrdinaryUser() throws IOException {
        Path home = unpack();
        Path link = Files.createSymbolicLink(folder.resolve("link"), folder.relativize(home.resolve("bin/cellfarm")));

        assertThat(asOrdinaryUser(link, "--version").out()).matches("cellfarm \\d+\\.\\d+\\.\\d+\\S*\n");
        assertFinishesTheDemo(home.resolve("bin/cellfarm"));
        assertThat(asOrdinaryUser(link, "backup", "farm.zip", "--data", "demo data")
                        .out())
                .contains("Saved 2 runs");
        assertThat(List.of("README.md", "docs/install.md", "examples/rack.yaml", "deploy/systemd/cellfarm.service"))
                .allMatch(name -> Files.isRegularFile(home.resolve(name)));
        assertThat(Files.readString(home.resolve("bin/cellfarm.cmd"))).startsWith("@echo off\r\n");
    }

    @Test
    void aFreshCloneBuildsItselfAndFinishesTheDemo() throws IOException {
        Shell.succeed(folder, "git", "clone", "--quiet", "--no-hardlinks", Shell.ROOT, "fresh clone");
        Path launcher = folder.resolve("fresh clone/cellfarm");

        // As this user, whose Maven repository has the libraries.
        assertThat(Shell.succeed(folder, launcher, "--version")).contains("Building cellfarm");

        assertFinishesTheDemo(launcher);
    }

    @Test
    void anAgentAndItsHaltNeedNoDatabase() throws IOException {
        Path home = unpack();
        try (Stream<Path> libraries = Files.list(home.resolve("lib"))) {
            List<Path> database = libraries
                    .filter(jar -> jar.getFileName().toString().contains("postgres"))
                    .toList();
            assertThat(database).isNotEmpty().allMatch(jar -> jar.toFile().delete());
        }
        String program = home.resolve("bin/cellfarm").toString();
        Path log = folder.resolve("agent.log");
        try (Spawned simulator =
                        Spawned.start(folder, Map.of(), "simulator", "--channels", 1, "--write-rack", "rack.yaml");
                ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            simulator.await("Wrote");
            Files.writeString(
                    folder.resolve("agent.yaml"),
                    "data: journals\nrack: rack.yaml\nagent_token: x\norchestrator: 127.0.0.1:"
                            + silent.getLocalPort());
            Process agent = new ProcessBuilder(
                            program,
                            "agent",
                            "--config",
                            folder.resolve("agent.yaml").toString())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            try {
                Eventually.until(
                        "it has started",
                        () -> !agent.isAlive() || Files.readString(log).contains("is up"));
                assertThat(agent.isAlive()).as(Files.readString(log)).isTrue();
            } finally {
                agent.destroyForcibly().onExit().join();
            }

            assertThat(Shell.succeed(folder, program, "halt", "--rack", "rack.yaml"))
                    .contains("ch01");
        }
    }

    @Test
    void bothLaunchersSizeTheHeapForTheCommandUnlessTheUserDoes() throws IOException {
        for (Path launcher : List.of(unpack().resolve("bin/cellfarm"), Shell.ROOT.resolve("cellfarm"))) {
            assertThat(jvmFlags(launcher, "agent", "")).contains("InitialHeapSize=83886080", "MetaspaceSize=134217728");
            assertThat(jvmFlags(launcher, "up", "")).contains("InitialRAMPercentage=12", "NewRatio=1");
            assertThat(jvmFlags(launcher, "agent", "-Xms40m")).contains("InitialHeapSize=41943040");
        }
    }

    /** With -version, the JVM ends before it runs the command. */
    private String jvmFlags(Path launcher, String command, String options) throws IOException {
        return Shell.run(
                        folder,
                        Map.of("JAVA_OPTS", options + " -XX:+PrintCommandLineFlags -version"),
                        launcher,
                        command)
                .out();
    }

    private void assertFinishesTheDemo(Path launcher) throws IOException {
        JsonNode runs = asOrdinaryUser(
                        launcher,
                        "demo",
                        "--channels",
                        2,
                        "--speed",
                        "max",
                        "--data",
                        "demo data",
                        "--exit-when-done",
                        "--json")
                .json()
                .path("runs");
        assertThat(runs).hasSize(2).allSatisfy(run -> {
            assertThat(run.path("state").asText()).isEqualTo("finished");
            assertThat(run.path("capacity_ah").asDouble())
                    .isCloseTo(run.at("/simulated/capacity_ah").asDouble(), withinPercentage(0.5));
        });
    }

    private Path unpack() throws IOException {
        Path home = Files.createDirectory(folder.resolve("cell farm"));
        Shell.succeed(home, "tar", "-xzf", System.getProperty("cellfarm.archive"), "--strip-components=1");
        return home;
    }

    private Cli asOrdinaryUser(Object... command) throws IOException {
        Stream<String> prefix = "root".equals(System.getProperty("user.name"))
                ? Stream.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups")
                : Stream.of();
        return Shell.run(
                folder,
                Map.of("HOME", folder.toString()),
                Stream.concat(prefix, Stream.of(command)).toArray());
    }
}
