package cellfarm.schema.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One folder serves every test, as it serves a farm through its restarts. Its parent is closed to other users. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class EmbeddedPostgresTest {
    @TempDir
    static Path parent;

    /** A farm in another process, to be killed. */
    public static void main(String[] arguments) throws IOException {
        try (EmbeddedPostgres server = EmbeddedPostgres.start(Path.of(arguments[0]))) {
            System.out.println(server.url());
            System.in.read();
        }
    }

    @Test
    void isDurableAndPrivate() throws IOException {
        Path leftByAKill = Files.createDirectories(folder().resolve("partial-1/cluster"));
        try (EmbeddedPostgres server = EmbeddedPostgres.start(folder())) {
            assertThat(Stream.of("fsync", "data_checksums", "listen_addresses", "unix_socket_directories"))
                    .map(setting -> ask(server.url(), "SHOW " + setting))
                    .containsExactly("on", "on", "127.0.0.1", "");
            assertThat(ask(server.url(), "SELECT DISTINCT auth_method FROM pg_hba_file_rules"))
                    .isEqualTo("scram-sha-256");
            assertThat(Files.getPosixFilePermissions(folder().resolve("password")))
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
            assertThatThrownBy(() -> EmbeddedPostgres.start(folder())).hasMessageContaining("another farm is running");
        }
        assertThat(leftByAKill).doesNotExist();
        assertThat(pidFile()).doesNotExist();
    }

    @Test
    void takesOverFromAKilledFarmButNotFromALiveOne() throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process farm = new ProcessBuilder(
                        java,
                        "-cp",
                        System.getProperty("java.class.path"),
                        getClass().getName(),
                        folder().toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String orphanUrl;
        try {
            orphanUrl = farm.inputReader().readLine();
            connect(orphanUrl).useHandle(sql -> sql.execute("CREATE TABLE kept AS SELECT 'sample' AS word"));
            assertThatThrownBy(() -> EmbeddedPostgres.start(folder())).hasMessageContaining("another farm is running");
        } finally {
            farm.toHandle().destroyForcibly();
            farm.waitFor();
        }
        String orphanStart = ask(orphanUrl, "SELECT pg_postmaster_start_time()");

        try (EmbeddedPostgres server = EmbeddedPostgres.start(folder())) {
            assertThat(ask(server.url(), "SELECT word FROM kept")).isEqualTo("sample");
            assertThat(ask(server.url(), "SELECT pg_postmaster_start_time()")).isNotEqualTo(orphanStart);
        }
        assertThat(pidFile()).doesNotExist();
    }

    @Test
    void leavesAloneAProcessThatHasInheritedTheNumber() throws IOException {
        EmbeddedPostgres.start(folder()).close();
        Process bystander = new ProcessBuilder("sleep", "600").start();
        try {
            Files.writeString(pidFile(), bystander.pid() + "\n");
            EmbeddedPostgres.start(folder()).close();
            assertThat(bystander.isAlive()).isTrue();
        } finally {
            bystander.destroy();
        }
    }

    @Test
    void rootNeedsNoUserNamespace() throws IOException {
        assumeTrue(Disk.owner(parent) == 0, "only root changes account");
        try (EmbeddedPostgres server = EmbeddedPostgres.start(folder(), false)) {
            assertThat(ask(server.url(), "SELECT current_user")).isEqualTo("cellfarm");
            assertThat(Disk.owner(pidFile())).isNotZero();
        }
        Disk.setOwner(folder(), 0);
    }

    @Test
    void aFolderThatCannotHoldItIsOneMessage() throws IOException {
        Path file = Files.writeString(parent.resolve("file"), "");

        assertThatThrownBy(() -> EmbeddedPostgres.start(file))
                .isInstanceOf(ExplainedException.class)
                .hasMessageContaining("is not a folder");
        assertThatThrownBy(() -> EmbeddedPostgres.start(parent.resolve("$HOME")))
                .isInstanceOf(BadInputException.class);
    }

    private static Path folder() {
        return parent.resolve("my lab's farm");
    }

    private static Path pidFile() {
        return PidFile.in(folder().resolve("cluster"));
    }

    private static Jdbi connect(String url) {
        URI uri = URI.create(url);
        String[] user = uri.getUserInfo().split(":");
        return Jdbi.create("jdbc:postgresql://127.0.0.1:" + uri.getPort() + uri.getPath(), user[0], user[1]);
    }

    private static String ask(String url, String query) {
        return connect(url)
                .withHandle(sql -> sql.select(query).mapTo(String.class).one());
    }
}
