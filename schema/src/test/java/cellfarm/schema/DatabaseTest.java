package cellfarm.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import cellfarm.schema.access.Identity;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DatabaseTest {
    @Test
    void farmsThatStartAtOnceShareOneSchema() {
        String url = TestDatabase.freshUrl();
        List<CompletableFuture<UUID>> farms = IntStream.range(0, 3)
                .mapToObj(n -> CompletableFuture.supplyAsync(() -> farmId(url), task -> new Thread(task).start()))
                .toList();

        URI uri = URI.create(url);
        String jdbc = "jdbc:postgresql://127.0.0.1:" + uri.getPort() + uri.getPath() + "?user="
                + uri.getUserInfo().replace(":", "&password=");
        assertThat(farms.stream().map(CompletableFuture::join)).containsOnly(farmId(jdbc));
    }

    @Test
    void failuresAreExplainedWithoutThePassword() throws IOException {
        String wrong = TestDatabase.freshUrl().replaceFirst(":\\w+@", ":hunter2@");
        int closedPort;
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            closedPort = socket.getLocalPort();
        }
        Map.of(
                        wrong,
                        "password is wrong",
                        "postgresql://me:hunter2@127.0.0.1:" + closedPort + "/farm",
                        "no server answers",
                        "postgresql://me:hunter2@127.0.0.1:99999/farm",
                        "not of the form",
                        "mysql://me:hunter2@127.0.0.1/farm",
                        "not of the form")
                .forEach((url, message) -> assertThatThrownBy(() -> Database.open(url))
                        .isInstanceOfAny(ExplainedException.class, BadInputException.class)
                        .hasMessageContaining(message)
                        .hasMessageNotContaining("hunter2"));
    }

    @Test
    void commitsAreDurableAndANewerSchemaIsRefused() {
        String url = TestDatabase.freshUrl();
        try (Database database = Database.open(url + "?options=-c%20synchronous_commit=off")) {
            database.jdbi().useHandle(sql -> {
                assertThat(sql.select("SHOW synchronous_commit")
                                .mapTo(String.class)
                                .one())
                        .isEqualTo("on");
                sql.execute("""
                        INSERT INTO flyway_schema_history
                        VALUES (999, '999', 'later', 'SQL', 'V999__later.sql', 1, 'me', now(), 1, true)""");
            });
        }
        assertThatThrownBy(() -> Database.open(url)).hasMessageContaining("version 999, from a newer cellfarm");
    }

    @Test
    void aTokenIsKnownByItsSecretWhichIsNotStored() {
        try (Database database = TestDatabase.fresh()) {
            Tokens tokens = new Tokens(database);
            String secret = tokens.create("bench", Role.AGENT);

            assertThat(tokens.identify(secret)).contains(new Identity(1, "bench", Role.AGENT, List.of()));
            assertThat(tokens.identify(secret + "\0")).isEmpty();
            String row = database.jdbi()
                    .withHandle(sql -> sql.select("SELECT tokens::text FROM tokens")
                            .mapTo(String.class)
                            .one());
            assertThat(row).doesNotContain(secret);
        }
    }

    @Property(seed = "2")
    void anyPasswordSurvivesTheUrl(@ForAll String password) {
        String escaped = URLEncoder.encode(password, StandardCharsets.UTF_8).replace("+", "%20");
        DatabaseUrl url = new DatabaseUrl("postgres://me:" + escaped + "@[::1]:5432/farm");

        assertThat(url.properties().getProperty("password")).isEqualTo(password);
        assertThat(url.jdbcUrl()).isEqualTo("jdbc:postgresql://[::1]:5432/farm");
    }

    private static UUID farmId(String url) {
        try (Database database = Database.open(url)) {
            return database.farmId();
        }
    }
}
