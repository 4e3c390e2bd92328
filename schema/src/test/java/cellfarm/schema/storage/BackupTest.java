package cellfarm.schema.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.core.input.BadInputException;
import cellfarm.core.testing.Eventually;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.ingest.RecordStore;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupTest {
    /** What a restore, or the backup itself, changes on purpose. */
    private static final Set<String> CHANGED = Set.of("backups", "restores", "channels");

    @TempDir
    static Path folder;

    private static Database farm;
    private static Path backup;
    private static Map<String, String> saved;

    @BeforeAll
    static void backUp() {
        farm = TestDatabase.fresh();
        new SteadyRun(TestRun.assigned(farm, "A1", "ch01"))
                .step(3)
                .finished()
                .run
                .store(farm);
        farm.jdbi().useHandle(sql -> {
            sql.execute("UPDATE runs SET reason = ?", "tab\t, line\r\n\\. back\\N 'ü' 電池");
            sql.execute(
                    "UPDATE runs SET charge_ah = 0.1::float8 + 0.2::float8, discharge_ah = 'NaN', charge_wh = '-0'");
        });
        saved = contents(farm);
        backup = folder.resolve("farm.zip");
        Backups.write(farm, backup);
    }

    @AfterAll
    static void close() {
        farm.close();
    }

    @Test
    void anOwnerWhoIsNoSuperuserGetsEveryRowBack() throws IOException {
        String url = TestDatabase.freshUrl();
        String name = url.substring(url.lastIndexOf('/') + 1);
        farm.jdbi().useHandle(sql -> {
            sql.execute("CREATE ROLE " + name + " LOGIN PASSWORD 'plain'");
            sql.execute("ALTER DATABASE " + name + " OWNER TO " + name);
        });
        String ownerUrl = url.replaceFirst("//.*@", "//" + name + ":plain@");

        Restore.into(ownerUrl, backup, true);

        try (Database restored = Database.open(ownerUrl)) {
            assertThat(contents(restored)).isEqualTo(saved).containsKeys("chunks", "farm", "notices");
            assertThat(TestRun.submit(restored, "A1")).isEqualTo(2);
            assertThatThrownBy(() -> restored.jdbi().useHandle(sql -> sql.execute("DELETE FROM cells")))
                    .hasMessageContaining("foreign key");
            assertThat(StorageReport.read(restored).level()).isEqualTo(StorageReport.Level.UNKNOWN);
        }
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backup)))
                .isEqualTo("rw-------");
        assertThatThrownBy(() -> Restore.into(ownerUrl, backup, true)).hasMessageContaining("is not empty");
        Database.open(ownerUrl).close();
    }

    @Test
    void aBackupIsOneMomentOfABusyFarmAndKeepsPeoplesOwnTables() {
        try (Database busy = TestDatabase.fresh()) {
            busy.jdbi().useHandle(sql -> sql.execute("CREATE TABLE \"my notes\" AS SELECT 1 AS n"));
            SteadyRun steady = new SteadyRun(TestRun.assigned(busy, "A1", "ch01"));
            AtomicBoolean done = new AtomicBoolean();
            CompletableFuture<Void> load = CompletableFuture.runAsync(
                    () -> {
                        for (int stored = 0;
                                !done.get();
                                stored = steady.run.records().size()) {
                            int last = steady.step(1).run.records().size();
                            new RecordStore(busy).store("ch01", steady.records(stored + 1, last));
                        }
                    },
                    task -> new Thread(task).start());
            Eventually.until("samples come in", () -> RunCheck.of(busy, 1).chunks() > 5);
            Path file = folder.resolve("busy.zip");
            Manifest manifest = Backups.write(busy, file);
            done.set(true);
            load.join();

            String url = TestDatabase.freshUrl();
            assertThat(Restore.into(url, file, false).skippedTables()).containsExactly("my notes");
            assertThat(manifest.rowsOf("my notes")).isOne();
            try (Database restored = Database.open(url)) {
                assertThat(RunCheck.of(restored, 1).problems()).isEmpty();
                assertThat(RunCheck.of(restored, 1).chunks()).isEqualTo(manifest.rowsOf("jobs"));
            }
        }
    }

    @Test
    void noChangedByteOrCutGoesUnnoticed() throws IOException {
        byte[] whole = Files.readAllBytes(backup);
        Manifest intact = BackupFile.verify(backup);
        Random random = new Random(9);
        int refused = 0;
        for (int attempt = 0; attempt < 200; attempt++) {
            int place = random.nextInt(whole.length);
            byte[] bytes = Arrays.copyOf(whole, attempt % 10 == 0 ? place : whole.length);
            if (place < bytes.length) {
                bytes[place] ^= (byte) (1 << random.nextInt(8));
            }
            try {
                // A ZIP file has bytes that mean nothing here, such as its entries' dates.
                assertThat(BackupFile.verify(Files.write(folder.resolve("damaged.zip"), bytes)))
                        .isEqualTo(intact);
            } catch (BadInputException e) {
                assertThat(e).hasMessageContaining("damaged.zip");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(50);
    }

    @Test
    void aFailedRestoreLeavesNothingAndOneThatWasCutShortStartsNoFarm() throws IOException {
        String url = TestDatabase.freshUrl();
        Path changed = edited("tables/runs.tsv", text -> text.replace("finished", "stopped"));
        assertThatThrownBy(() -> Restore.into(url, changed, true)).hasMessageContaining("checksum of the table runs");
        assertThatThrownBy(() -> Database.openUnchanged(url)).hasMessageContaining("holds no farm");

        // Only an Error gets past the clearing up, as a kill would.
        assertThatThrownBy(() -> Database.rebuild(
                        url,
                        1,
                        sql -> {
                            throw new OutOfMemoryError();
                        },
                        sql -> {}))
                .isInstanceOf(OutOfMemoryError.class);
        assertThatThrownBy(() -> Database.open(url)).hasMessageContaining("was cut short");
        assertThat(Restore.into(url, backup, true).backup().farmId()).isEqualTo(farm.farmId());
    }

    @Test
    void aNewerReleasesBackupIsRefused() throws IOException {
        String url = TestDatabase.freshUrl();
        for (String field : List.of("version", "schema_version")) {
            Path newer = edited(
                    "manifest.json", text -> text.replaceFirst("\"" + field + "\" : \\d+", "\"" + field + "\" : 999"));
            assertThatThrownBy(() -> Restore.into(url, newer, false))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("999, from a newer cellfarm");
        }
    }

    @Test
    void anOlderFarmIsSavedAsItIsAndMigratedByTheRestore() {
        String oldUrl = TestDatabase.freshUrl();
        String[] user = oldUrl.replaceFirst(".*//(.*)@.*", "$1").split(":", 2);
        Flyway.configure()
                .dataSource("jdbc:" + oldUrl.replaceFirst("//.*@", "//"), user[0], user[1])
                .target("2")
                .load()
                .migrate();
        Path file = folder.resolve("old.zip");
        try (Database old = Database.openUnchanged(oldUrl)) {
            old.jdbi()
                    .useHandle(sql ->
                            sql.execute("INSERT INTO channels (name, agent, capabilities) VALUES ('ch07', 'a', '{}')"));
            assertThat(Backups.write(old, file).schemaVersion()).isEqualTo(2);
        }

        assertThat(Restore.into(TestDatabase.freshUrl(), file, false).changes().drainedChannels())
                .isOne();
    }

    private static Path edited(String entry, UnaryOperator<String> edit) throws IOException {
        Path copy = Files.write(Files.createTempFile(folder, "edited", ".zip"), Files.readAllBytes(backup));
        try (FileSystem zip = FileSystems.newFileSystem(copy)) {
            Files.writeString(zip.getPath(entry), edit.apply(Files.readString(zip.getPath(entry))));
        }
        return copy;
    }

    private static Map<String, String> contents(Database database) {
        Map<String, String> rows = new TreeMap<>();
        database.jdbi()
                .useHandle(sql -> Catalogue.tables(sql).keySet().stream()
                        .filter(table -> !CHANGED.contains(table))
                        .forEach(table -> rows.put(
                                table,
                                sql.select("SELECT coalesce(string_agg(t::text, '|' ORDER BY t::text), '') FROM "
                                                + table + " t")
                                        .mapTo(String.class)
                                        .one())));
        return rows;
    }
}
