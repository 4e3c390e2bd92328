package cellfarm.cli.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import cellfarm.agent.host.AgentHost;
import cellfarm.agent.journal.Backlog;
import cellfarm.agent.uplink.Uplink;
import cellfarm.core.message.Command;
import cellfarm.core.message.Json;
import cellfarm.core.run.RunRecord;
import cellfarm.core.run.RunState;
import cellfarm.core.sample.Totals;
import cellfarm.core.testing.Eventually;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.ingest.RecordSink;
import cellfarm.schema.ingest.RecordStore;
import cellfarm.schema.ingest.RunProgress;
import cellfarm.schema.storage.Archives;
import cellfarm.schema.storage.Restore;
import cellfarm.schema.storage.RunCheck;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every build opens what each release wrote. When one of these fails, mend the code: users have such files. */
class EarlierReleasesTest {
    static List<Path> releases() throws IOException {
        try (Stream<Path> entries = Files.list(Fixtures.ROOT)) {
            return entries.filter(Files::isDirectory).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void itsDatabaseIsMigratedAndHoldsTheSame(Path release) throws IOException, SQLException {
        String url = TestDatabase.freshUrl();
        String[] user = url.replaceFirst(".*//(.*)@.*", "$1").split(":", 2);
        try (Connection connection =
                        DriverManager.getConnection("jdbc:" + url.replaceFirst("//.*@", "//"), user[0], user[1]);
                Statement statement = connection.createStatement();
                InputStream script = new GZIPInputStream(Files.newInputStream(release.resolve("database.sql.gz")))) {
            statement.setEscapeProcessing(false);
            statement.execute(new String(script.readAllBytes(), StandardCharsets.UTF_8));
        }

        try (Database database = Database.open(url)) {
            assertHoldsTheRun(database, release);
            assertThat(Fixtures.postgresMajor(database))
                    .as("another major version of PostgreSQL cannot open users' data folders")
                    .isEqualTo(expected(release).postgres());
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void itsBackupIsRestoredAndItsArchiveBroughtBack(Path release) throws IOException {
        String url = TestDatabase.freshUrl();

        assertThat(Restore.into(url, release.resolve("backup.zip"), false).skippedTables())
                .isEmpty();

        try (Database database = Database.open(url)) {
            new Archiver(database).bringBack(new Archives(database).find(2).orElseThrow(), release.resolve("archive"));
            assertThat(RunCheck.of(database, 2))
                    .isEqualTo(new RunCheck.Finding(3, 300, 0, 0, Optional.empty(), List.of()));
            assertHoldsTheRun(database, release);
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void itsJournalGivesBackItsRunAndEveryRecord(Path release, @TempDir Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(release.resolve("agent"))) {
            for (Path path : paths.toList()) {
                Files.copy(path, folder.resolve(release.relativize(path)));
            }
        }
        long runId = Fixtures.JOURNALLED_RUN;
        RunProgress run = new RunProgress(runId, Fixtures.CHANNEL, RunState.ASSIGNED, "", 0, Totals.ZERO);
        try (AgentHost host = Fixtures.agent(folder.resolve("agent"))) {
            Uplink.Channel channel = host.channels().get(0);
            assertThat(channel.port().status().run().stepCount()).isEqualTo(2);
            assertThat(channel.port().status().run().totals().chargeAh()).isCloseTo(10 / 3600.0, within(1e-4));
            channel.port()
                    .submit(new Command(1, Command.Kind.STOP, runId, null), () -> false)
                    .join();

            Eventually.until("the stop is in the journal", () -> {
                RecordSink.Delivery all = new RecordSink.Delivery(
                        Fixtures.CHANNEL, recordsIn(channel.journal().backlog()));
                assertThat(RecordStore.sift(all, Map.of(runId, run), stored -> {})
                                .refusals())
                        .isEmpty();
                return run.state().hasEnded();
            });
        }
        assertThat(run.state()).isEqualTo(RunState.STOPPED);
    }

    @ParameterizedTest
    @MethodSource("releases")
    void itsModelsGiveTheSameAnswers(Path release) throws IOException {
        assertThat(Fixtures.predictedSohPct(release))
                .isCloseTo(expected(release).sohPct(), within(1e-6));
        // The filter may be improved; the model that it reads may not change its meaning.
        assertThat(Fixtures.lastSoc(release)).isCloseTo(expected(release).soc(), within(0.01));
    }

    private static void assertHoldsTheRun(Database database, Path release) throws IOException {
        assertThat(RunCheck.of(database, 1).problems()).isEmpty();
        assertThat(Fixtures.samplesSha256(database, 1))
                .isEqualTo(expected(release).samplesSha256());
        assertThat(Fixtures.capacityAh(database)).isEqualTo(expected(release).capacityAh());
        assertThat(StorageCommandsTest.export(database, 1)).isNotEmpty();
    }

    private static List<RunRecord> recordsIn(Backlog backlog) throws IOException {
        List<RunRecord> records = new ArrayList<>();
        for (long position = backlog.start(); position < backlog.end(); ) {
            Backlog.Page page = backlog.read(position);
            records.addAll(page.records());
            position = page.end();
        }
        return records;
    }

    private static Fixtures.Expected expected(Path release) throws IOException {
        return Json.read(Files.readString(release.resolve("expected.json")), Fixtures.Expected.class);
    }
}
