package cellfarm.cli.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.cli.Cli;
import cellfarm.cli.client.ServedFarm;
import cellfarm.core.message.Json;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.Sample;
import cellfarm.core.sample.Scale;
import cellfarm.core.sample.Totals;
import cellfarm.orchestrator.export.BdfExport;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.ingest.RecordStore;
import cellfarm.schema.report.Recordings;
import cellfarm.schema.report.Recordings.StoredChunk;
import cellfarm.schema.report.Trace;
import cellfarm.schema.report.TraceWindow;
import cellfarm.schema.results.JobQueue;
import cellfarm.schema.storage.Backups;
import cellfarm.schema.storage.SteadyRun;
import cellfarm.schema.storage.StorageReadings;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageCommandsTest {
    private static final String URL = TestDatabase.freshUrl();
    private static Database database;

    @TempDir
    Path folder;

    @BeforeAll
    static void open() {
        database = Database.open(URL);
    }

    @AfterAll
    static void close() {
        database.close();
    }

    @Test
    void verifyNamesEachDamagedAndMissingRecord() throws IOException {
        long run = analysedRun("damaged");
        assertThat(run("verify", run).out()).contains("All is intact: 1 run, 20 chunks, 2,000 samples.");
        change(
                "UPDATE chunks SET payload = set_byte(payload, 40, get_byte(payload, 40) # 1) WHERE sequence = 3 AND run_id = "
                        + run);
        change(
                "UPDATE chunks c SET payload = (SELECT payload FROM chunks WHERE run_id = c.run_id AND sequence = 5) WHERE sequence = 4 AND run_id = "
                        + run);
        change("DELETE FROM chunks WHERE sequence IN (7, 8) AND run_id = " + run);
        change("DELETE FROM run_events WHERE sequence = 26 AND run_id = " + run);

        Cli verified = run("verify", run);

        assertThat(verified.status()).isOne();
        assertThat(verified.out())
                .contains(
                        "record 3: the chunk is damaged: its checksum does not match",
                        "record 4 holds other samples",
                        "records 7 to 8 are missing",
                        "record 26 is missing",
                        "should hold 2000 samples, and its chunks hold 1800");
        Cli archived = run("archive", run, "--to", folder);
        assertThat(archived.status()).isOne();
        assertThat(archived.err()).contains("cannot archive run " + run, "damaged");
        assertThat(run("verify", run).out()).isEqualTo(verified.out());
        assertThat(run("verify", 999).status()).isEqualTo(2);
    }

    @Test
    void anArchivedRunKeepsItsPlotAndComesBackByteForByte() throws IOException {
        long run = analysedRun("Zelle ü: 1");
        byte[] export = export(database, run);
        Trace overview = TraceWindow.read(database, run, 0, 2_000_000_000L, 10);
        Path shelf = folder.resolve("shelf");
        assertThat(run("archive", "--older-than-days", 36_000, "--to", shelf, "--json")
                        .json()
                        .path("runs"))
                .isEmpty();
        assertThat(run("archive", "--older-than-days", 0, "--to", shelf, "--dry-run", "--json")
                        .json()
                        .path("runs"))
                .extracting(JsonNode::asLong)
                .contains(run);
        String name = run("archive", run, "--to", shelf, "--json")
                .json()
                .at("/files/0/file_name")
                .asText();

        assertThatThrownBy(() -> export(database, run)).hasMessageContaining("cellfarm unarchive " + run);
        assertThatThrownBy(() -> new JobQueue(database).recompute(run)).hasMessageContaining("are archived");
        assertThat(TraceWindow.read(database, run, 0, 2_000_000_000L, 10)).isEqualTo(overview);
        assertThat(TraceWindow.read(database, run, 110_000_000, 120_000_000, 1000)
                        .toString())
                .as("a close look shows the summary of the chunk that it is in")
                .contains("[120.0]");
        assertThat(run("verify", run).out()).contains("All is intact", "1 archived file");
        assertThat(run("backup", folder.resolve("b.zip")).out()).contains("lacks the samples of 1 archived run");

        Path moved = Files.move(shelf, folder.resolve("moved"));
        assertThat(run("verify", run).out()).contains(name, "no such file");
        byte[] bytes = Files.readAllBytes(moved.resolve(name));
        bytes[100] ^= 1;
        Files.write(moved.resolve(name), bytes);
        assertThat(run("unarchive", run, "--archive", moved).err()).contains("checksum does not match");
        bytes[100] ^= 1;
        Files.write(moved.resolve(name), bytes);
        run("unarchive", run, "--archive", moved, "--json").json();

        assertThat(export(database, run)).isEqualTo(export);
        assertThat(moved.resolve(name)).exists();
        assertThat(run("unarchive", run).err()).contains("is not archived");
    }

    @Test
    void aRunThatIsStillNeededIsNotArchived() throws IOException {
        SteadyRun steady = new SteadyRun(TestRun.assigned(database, "busy", "busy")).step(1);
        long run = steady.run.store(database).id();
        assertThat(run("archive", run, "--to", folder).err()).contains("it has not ended");
        steady.finished().run.store(database);
        assertThat(run("archive", run, "--to", folder).err()).contains("its analysis is not done");
        assertThat(run("archive", "--to", folder).status()).isEqualTo(2);
    }

    @Test
    void anyChunkComesOutOfAFileAsItWentIn() throws IOException {
        Random random = new Random(4);
        List<StoredChunk> chunks = IntStream.rangeClosed(1, 60)
                .mapToObj(sequence -> new StoredChunk(3L * sequence, sequence, "rest", randomChunk(random)))
                .toList();
        Path file = Files.createFile(folder.resolve("samples.parquet"));

        SampleFile.write(file, chunks.iterator());

        try (SampleFile read = new SampleFile(file)) {
            for (StoredChunk stored : chunks) {
                assertThat(read.next()).satisfies(copy -> {
                    assertThat(copy.sequence()).isEqualTo(stored.sequence());
                    assertThat(ChunkCodec.encode(copy.chunk())).isEqualTo(ChunkCodec.encode(stored.chunk()));
                });
            }
            assertThat(read.hasNext()).isFalse();
        }
    }

    @Test
    void aBackupReplacesNothingAndPrunesOnlyItsOwnFarms() throws IOException {
        String ours = "cellfarm-" + database.farmId().toString().substring(0, 8);
        Path shelf = Files.createDirectory(folder.resolve("shelf"));
        List<String> staying =
                List.of(ours + "-20200102T000000Z.zip", "cellfarm-00000000-20190101T000000Z.zip", "notes.zip");
        for (String name : staying) {
            Files.createFile(shelf.resolve(name));
        }
        Path oldest = Files.createFile(shelf.resolve(ours + "-20200101T000000Z.zip"));

        String file =
                run("backup", shelf, "--keep", 2, "--json").json().path("file").asText();

        assertThat(oldest).doesNotExist();
        assertThat(shelf.toFile().list()).hasSize(4).containsAll(staying);
        assertThat(run("verify", "--backup", file).out()).contains("is intact");
        assertThat(run("storage", "--json").json().at("/last_backup/file").asText())
                .isEqualTo(file);
        assertThat(run("backup", file).err()).contains("replaces no file");
        assertThat(run("backup", folder.resolve("unmounted/backups")).err()).contains("its disk is mounted");
        assertThat(run("restore", shelf.resolve("notes.zip")).err()).contains("not a cellfarm backup");
        assertThat(run("restore", file).err()).contains("is not empty");
        assertThat(Cli.run("backup", shelf, "--data", folder).err()).contains("there is no farm in");
    }

    @Test
    void whatFitsNoRunAfterARestoreIsSalvagedAsATableThatReadsBack() throws IOException {
        Path backup = folder.resolve("farm.zip");
        run("backup", backup, "--json").json();
        SteadyRun later = new SteadyRun(TestRun.assigned(database, "later", "later"))
                .step(9)
                .finished();
        String url = TestDatabase.freshUrl();
        assertThat(runOn(url, "restore", backup).out()).contains("Restored");
        try (Database restored = Database.open(url)) {
            new RecordStore(restored).store("later", later.run.records());
        }

        assertThat(runOn(url, "salvage", "--out", folder).out()).contains("later");

        JsonNode read = Cli.run(
                        "analyze", "cycles", folder.resolve("run-" + later.run.id() + "-later.bdf.csv"), "--json")
                .json();
        assertThat(read.path("samples").asInt()).isEqualTo(900);
        assertThat(read.path("charge_ah").asDouble()).isBetween(2.49, 2.5);
    }

    @Test
    void theApiReportsTheRoomAndSaysHowToGetAnArchivedExport() throws IOException, InterruptedException {
        try (ServedFarm farm = new ServedFarm()) {
            long run = farm.recordRun("ch01", "A1");
            farm.database
                    .jdbi()
                    .useHandle(sql -> sql.execute("UPDATE jobs SET state = 'done'; DELETE FROM soc_filters"));
            new Archiver(farm.database).archive(run, folder);
            Backups.write(farm.database, folder.resolve("farm.zip"));
            StorageReadings.keep(farm.database, StorageReadings.measure(farm.database));

            JsonNode room = Json.read(
                    farm.request("GET", "/api/v1/storage", farm.token, "").body(), JsonNode.class);
            Cli export = Cli.run("export", run, "--out", folder, "--url", farm.url, "--token", farm.token);

            assertThat(room.path("archived_runs").asInt()).isOne();
            assertThat(room.at("/last_backup/file").asText()).endsWith("farm.zip");
            assertThat(room.at("/history/0/database_bytes").asLong()).isPositive();
            assertThat(export.status()).isEqualTo(2);
            assertThat(export.err()).contains("cellfarm unarchive " + run);
            assertThat(folder.resolve("A1.bdf.csv")).doesNotExist();
        }
    }

    static byte[] export(Database from, long run) {
        Recordings recordings = new Recordings(from);
        BdfExport export =
                new BdfExport(recordings, recordings.find(run, Long.MAX_VALUE).orElseThrow());
        ByteArrayOutputStream csv = new ByteArrayOutputStream();
        for (byte[] piece = export.nextPiece(); piece.length > 0; piece = export.nextPiece()) {
            csv.writeBytes(piece);
        }
        return csv.toByteArray();
    }

    private static Chunk randomChunk(Random random) {
        List<Sample> samples = random.longs(1 + random.nextInt(300), 0, Long.MAX_VALUE)
                .sorted()
                .mapToObj(time -> new Sample(
                        time, random.nextInt(), random.nextInt(), random.ints(5).toArray()))
                .toList();
        Scale[] scales = Stream.generate(() -> new Scale(random.nextGaussian(), random.nextBoolean() ? -0.0 : 1e-300))
                .limit(3)
                .toArray(Scale[]::new);
        Totals totals = new Totals(random.nextDouble(), 0, random.nextDouble(), Double.MIN_VALUE);
        return Chunk.of(
                random.nextInt(1000),
                new Calibration(scales[0], scales[1], scales[2], random.nextInt(32)),
                totals,
                totals.after(-1, 3, 7),
                samples);
    }

    private static long analysedRun(String cell) {
        String channel = "ch" + Math.abs(cell.hashCode());
        long run = new SteadyRun(TestRun.assigned(database, cell, channel))
                .step(10)
                .step(10)
                .finished()
                .run
                .store(database)
                .id();
        change("UPDATE jobs SET state = 'done' WHERE run_id = " + run);
        change("UPDATE soc_filters SET finished = true WHERE run_id = " + run);
        return run;
    }

    private static void change(String statement) {
        database.jdbi().useHandle(sql -> sql.execute(statement));
    }

    private Cli run(Object... args) throws IOException {
        return runOn(URL, args);
    }

    private Cli runOn(String url, Object... args) throws IOException {
        Path config = Files.writeString(folder.resolve("cellfarm.yaml"), "db_url: " + url);
        return Cli.run(
                Stream.concat(Stream.of(args), Stream.of("--config", config)).toArray());
    }
}
