package cellfarm.schema;

import cellfarm.schema.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * New databases on one embedded server, which is stopped and deleted when the test JVM exits; or on the scratch server
 * that CELLFARM_TEST_DB_URL names, where they stay.
 */
public final class TestDatabase {
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static final String SERVER_URL = Optional.ofNullable(System.getenv("CELLFARM_TEST_DB_URL"))
            .orElseGet(() -> startServer().url());

    private TestDatabase() {}

    /** Migrated and without rows. Close it: the server takes 100 connections. */
    public static Database fresh() {
        return Database.open(freshUrl());
    }

    /** Of a database with no tables yet. */
    public static String freshUrl() {
        String name = "test_" + ProcessHandle.current().pid() + "_" + COUNT.incrementAndGet();
        DatabaseUrl server = new DatabaseUrl(SERVER_URL);
        try (Connection connection = DriverManager.getConnection(server.jdbcUrl(), server.properties());
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE DATABASE " + name);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        return SERVER_URL.substring(0, SERVER_URL.lastIndexOf('/') + 1) + name;
    }

    private static EmbeddedPostgres startServer() {
        try {
            Path directory = Files.createTempDirectory("cellfarm test database ");
            EmbeddedPostgres server = EmbeddedPostgres.start(directory);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                server.close();
                try (Stream<Path> paths = Files.walk(directory)) {
                    paths.sorted(Comparator.reverseOrder())
                            .forEach(path -> path.toFile().delete());
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }));
            return server;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
