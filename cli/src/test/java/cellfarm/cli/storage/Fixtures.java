package cellfarm.cli.storage;

import cellfarm.agent.amplifier.Amplifier;
import cellfarm.agent.host.AgentHost;
import cellfarm.agent.host.HostedChannel;
import cellfarm.cli.Cli;
import cellfarm.cli.farm.Parts;
import cellfarm.core.sample.Chunk;
import cellfarm.schema.Database;
import cellfarm.schema.Stored;
import cellfarm.schema.TestRun;
import cellfarm.schema.report.Recordings;
import cellfarm.schema.report.Recordings.StoredChunk;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;

/** How the files of a release are read, when they are made and ever after. */
final class Fixtures {
    static final Path ROOT = Path.of(System.getProperty("cellfarm.root"), "cli/src/test/fixtures");
    static final long JOURNALLED_RUN = 7;
    static final String CHANNEL = "ch01";

    /** What a release found in its own files. */
    record Expected(String postgres, String samplesSha256, double capacityAh, double soc, double sohPct) {}

    private Fixtures() {}

    /** Of the values, not of an export, which may gain columns. */
    static String samplesSha256(Database database, long run) {
        Recordings recordings = new Recordings(database);
        MessageDigest digest = Stored.newSha256();
        for (StoredChunk stored :
                recordings.chunks(recordings.find(run, Long.MAX_VALUE).orElseThrow(), 0, 100_000)) {
            Chunk chunk = stored.chunk();
            for (int row = 0; row < chunk.size(); row++) {
                digest.update(ByteBuffer.allocate(32)
                        .putLong(chunk.timesMicros()[row])
                        .putDouble(chunk.voltageV(row))
                        .putDouble(chunk.currentA(row))
                        .putDouble(chunk.temperatureC(0, row))
                        .array());
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    static String value(Database database, String query) {
        return database.jdbi()
                .withHandle(sql -> sql.select(query).mapTo(String.class).first());
    }

    static double capacityAh(Database database) {
        return Double.parseDouble(
                value(database, "SELECT value FROM cell_health WHERE name = 'capacity_ah' ORDER BY measured_at"));
    }

    /** The embedded server opens only a folder of its own major version. */
    static String postgresMajor(Database database) {
        return value(database, "SELECT CAST(current_setting('server_version_num') AS integer) / 10000");
    }

    static double lastSoc(Path release) {
        JsonNode track = Cli.run(
                        "analyze",
                        "soc",
                        release.resolve("drive.csv"),
                        "--model",
                        release.resolve("cell-model.json"),
                        "--json")
                .json()
                .path("track");
        return track.get(track.size() - 1).path("soc").asDouble();
    }

    static double predictedSohPct(Path release) {
        return Cli.run("model", "predict", release.resolve("soh-model.json"), release.resolve("spectrum.csv"), "--json")
                .json()
                .at("/predictions/0/value")
                .asDouble();
    }

    /** One simulated channel, with its journal under the folder. */
    static AgentHost agent(Path folder) {
        double speed = 200;
        SimulatedBench bench = SimulatedRack.bench(TestRun.CELL_TYPE, 0, 1, TestRun.STARTED_AT, speed);
        HostedChannel channel =
                new HostedChannel(CHANNEL, Amplifier.nominal(bench.link(0), bench.clock()), bench.clock(), null, speed);
        return AgentHost.start(folder, List.of(channel), Parts.JOURNAL_LIMIT_BYTES);
    }
}
