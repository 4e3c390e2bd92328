package cellfarm.cli.storage;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.agent.channel.ChannelPort;
import cellfarm.agent.host.AgentHost;
import cellfarm.cli.Cli;
import cellfarm.cli.farm.DataFolder;
import cellfarm.core.message.Assignment;
import cellfarm.core.message.Command;
import cellfarm.core.message.Json;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.testing.Eventually;
import cellfarm.schema.Database;
import cellfarm.schema.TestRun;
import cellfarm.schema.embedded.EmbeddedPostgres;
import cellfarm.schema.storage.Backups;
import cellfarm.schema.storage.Manifest;
import cellfarm.schema.storage.SteadyRun;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.math3.complex.Complex;
import org.jdbi.v3.core.Handle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Writes the fixtures of the release that {@code -Dcellfarm.fixtures} names; see the README beside them. */
@EnabledIfSystemProperty(named = "cellfarm.fixtures", matches = "\\d+\\.\\d+\\.\\d+")
class FixtureMaker {
    private static final String HISTORY = """
            CREATE TABLE flyway_schema_history (installed_rank integer PRIMARY KEY, version varchar(50),
                description varchar(200) NOT NULL, type varchar(20) NOT NULL, script varchar(1000) NOT NULL, checksum integer,
                installed_by varchar(100) NOT NULL, installed_on timestamp NOT NULL DEFAULT now(),
                execution_time integer NOT NULL, success boolean NOT NULL);
            """;

    @TempDir
    Path scratch;

    private final Path release = Fixtures.ROOT.resolve(System.getProperty("cellfarm.fixtures", ""));

    @Test
    void make() throws IOException {
        if (Files.exists(release)) {
            new DataFolder(release).delete();
        }
        Files.createDirectories(release);
        makeJournal();
        makeCellModel();
        makeSpectrumModel();
        Path data = scratch.resolve("farm");
        Cli.run("demo", "--channels", 1, "--speed", "max", "--exit-when-done", "--data", data, "--json")
                .json();
        try (EmbeddedPostgres server = EmbeddedPostgres.start(new DataFolder(data).postgres());
                Database database = Database.open(server.url())) {
            Fixtures.Expected expected = new Fixtures.Expected(
                    Fixtures.postgresMajor(database),
                    Fixtures.samplesSha256(database, 1),
                    Fixtures.capacityAh(database),
                    Fixtures.lastSoc(release),
                    Fixtures.predictedSohPct(release));
            Files.writeString(release.resolve("expected.json"), Json.toText(expected) + "\n");
            dump(database, Backups.write(database, scratch.resolve("tables.zip")));
            backUpWithAnArchivedRun(database);
        }
    }

    private void backUpWithAnArchivedRun(Database database) throws IOException {
        long run = new SteadyRun(TestRun.assigned(database, "A1", "bench-1"))
                .step(3)
                .finished()
                .run
                .store(database)
                .id();
        database.jdbi()
                .useHandle(
                        sql -> sql.execute("UPDATE jobs SET state = 'done'; UPDATE soc_filters SET finished = true"));
        new Archiver(database).archive(run, Files.createDirectory(release.resolve("archive")));
        database.jdbi().useHandle(sql -> sql.execute("UPDATE archived_runs SET folder = 'archive'"));
        assertThat(Backups.write(database, release.resolve("backup.zip")).rowsOf("runs"))
                .isEqualTo(2);
    }

    /** As plain SQL, with the migrations as they are today: a later edit of one must not change the fixture. */
    private void dump(Database database, Manifest tables) throws IOException {
        StringBuilder script = new StringBuilder(HISTORY);
        try (Handle sql = database.jdbi().open()) {
            sql.execute("DELETE FROM backups");
            for (String name : sql.select("SELECT script FROM flyway_schema_history ORDER BY installed_rank")
                    .mapTo(String.class)
                    .list()) {
                try (InputStream migration = Database.class.getResourceAsStream("/db/migration/" + name)) {
                    script.append(new String(migration.readAllBytes(), StandardCharsets.UTF_8))
                            .append('\n');
                }
            }
            script.append("SET session_replication_role = replica;\n");
            script.append(rowsOf(sql, "flyway_schema_history", "*"));
            tables.tables()
                    .forEach(table -> script.append(
                            rowsOf(sql, table.name(), "\"" + String.join("\", \"", table.columns()) + "\"")));
            tables.sequences()
                    .forEach((name, value) -> script.append("SELECT setval('%s', %d);\n".formatted(name, value)));
        }
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(release.resolve("database.sql.gz")))) {
            out.write(script.toString().getBytes(StandardCharsets.UTF_8));
        }
    }

    private static String rowsOf(Handle sql, String table, String columns) {
        String rows = sql.select("SELECT quote_literal(coalesce(array_agg(t), '{}')) FROM " + table + " t")
                .mapTo(String.class)
                .one();
        return "DELETE FROM %1$s; INSERT INTO %1$s %2$s OVERRIDING SYSTEM VALUE SELECT %3$s FROM unnest(CAST(%4$s AS %1$s[]));\n"
                .formatted(table, columns.equals("*") ? "" : "(" + columns + ")", columns, rows);
    }

    /** Of an agent that was shut down in its run's second step, with nothing acknowledged. */
    private void makeJournal() throws IOException {
        RegimeSource regime = RegimeSource.of(
                "fixture.yaml", "name: fixture\nsteps:\n  - Charge at 1 A for 10 seconds\n  - Rest for 40 hours\n");
        try (AgentHost host = Fixtures.agent(release.resolve("agent"))) {
            ChannelPort port = host.channels().get(0).port();
            Assignment assignment = new Assignment(Fixtures.JOURNALLED_RUN, 3, "A1", TestRun.CELL_TYPE, regime, null);
            assertThat(port.submit(new Command(1, Command.Kind.START, assignment.runId(), assignment), () -> false)
                            .join()
                            .reason())
                    .isEmpty();
            Eventually.until(
                    "it rests",
                    () -> port.status().run() != null && port.status().run().testTimeS() > 30);
        }
        Files.delete(release.resolve("agent/journals/" + Fixtures.CHANNEL + "/lock"));
    }

    private void makeCellModel() throws IOException {
        Path slow = record(
                scratch.resolve("ocv.csv"),
                60,
                2430,
                row -> row < 10 ? 0 : row < 1210 ? -0.1 : row < 1220 ? 0 : row < 2420 ? 0.1 : 0);
        Path pulses = record(scratch.resolve("pulses.csv"), 1, 27_000, row -> {
            int atS = row % 3000;
            return atS >= 1800 && atS < 1810 ? -4 : atS >= 2600 && atS < 2940 ? -2 : 0;
        });
        Cli.run(
                        "model",
                        "cell",
                        "--ocv",
                        slow,
                        "--pulses",
                        pulses,
                        "--out",
                        release.resolve("cell-model.json"),
                        "--json")
                .json();
        record(release.resolve("drive.csv"), 10, 200, row -> row < 3 ? 0 : row % 20 < 10 ? -3 : -1);
    }

    /** A full 2 Ah cell behind 30 mΩ and an RC pair of 20 mΩ and 15 s. */
    private static Path record(Path file, int periodS, int rows, IntToDoubleFunction currentOfRow) throws IOException {
        StringBuilder csv = new StringBuilder("Test Time / s,Voltage / V,Current / A\n");
        double soc = 1;
        double branchV = 0;
        for (int row = 0; row < rows; row++) {
            double currentA = currentOfRow.applyAsDouble(row);
            soc += currentA * periodS / 3600 / 2;
            branchV += (0.02 * currentA - branchV) * (1 - Math.exp(-periodS / 15.0));
            double voltageV = 3.2 + 0.6 * soc + 0.35 * soc * soc + 0.03 * currentA + branchV;
            csv.append(String.format(Locale.ROOT, "%d,%.5f,%.3f\n", row * periodS, voltageV, currentA));
        }
        return Files.writeString(file, csv);
    }

    private void makeSpectrumModel() throws IOException {
        String headings = "spectrum,cell,soh_pct,frequency_hz,real_ohm,imag_ohm\n";
        StringBuilder table = new StringBuilder(headings);
        for (int number = 0; number < 30; number++) {
            table.append(spectrum(number, 100 - 0.7 * number));
        }
        Path labelled = Files.writeString(scratch.resolve("spectra.csv"), table);
        Cli.run(
                        "model",
                        "train",
                        labelled,
                        "--target",
                        "soh_pct",
                        "--group",
                        "cell",
                        "--out",
                        release.resolve("soh-model.json"),
                        "--json")
                .json();
        Files.writeString(release.resolve("spectrum.csv"), headings + spectrum(0, 91.25));
    }

    /** One arc, which grows with age, behind a resistance that differs a little from cell to cell. */
    private static String spectrum(int number, double sohPct) {
        StringBuilder rows = new StringBuilder();
        for (int point = 0; point < 16; point++) {
            double frequencyHz = Math.pow(10, 3 - point / 3.0);
            Complex ohm = new Complex(0.02 + 0.001 * (100 - sohPct))
                    .divide(new Complex(1, frequencyHz / 5))
                    .add(0.03 + 0.0002 * (number % 6));
            rows.append(String.format(
                    Locale.ROOT,
                    "s%d,c%d,%.2f,%.5g,%.7f,%.7f\n",
                    number,
                    number % 6,
                    sohPct,
                    frequencyHz,
                    ohm.getReal(),
                    ohm.getImaginary()));
        }
        return rows.toString();
    }
}
