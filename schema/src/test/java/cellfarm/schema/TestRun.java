package cellfarm.schema;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.message.Acknowledgement;
import cellfarm.core.message.Capabilities;
import cellfarm.core.message.Hello;
import cellfarm.core.message.Json;
import cellfarm.core.regime.Demands;
import cellfarm.core.regime.RegimeSource;
import cellfarm.core.run.RunEvent;
import cellfarm.core.run.RunRecord;
import cellfarm.core.sample.Calibration;
import cellfarm.core.sample.Chunk;
import cellfarm.core.sample.ChunkCodec;
import cellfarm.core.sample.Scale;
import cellfarm.schema.ingest.RecordStore;
import cellfarm.schema.queue.Channels;
import cellfarm.schema.queue.RunQueue;
import cellfarm.schema.queue.StoredAssignments;
import com.fasterxml.jackson.core.JsonProcessingException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A run assigned to a channel, and the journal that its agent would write. */
public final class TestRun {
    public static final CellType CELL_TYPE = CellTypes.builtIn("nmc-20ah").orElseThrow();
    public static final Capabilities CAPABILITIES = new Capabilities("amplifier", 1, 50, 5, 4294);
    public static final Demands DEMANDS = new Demands(20, 4.15, 0);
    public static final RegimeSource REGIME =
            RegimeSource.of("rest.yaml", "name: rest\nsteps:\n  - Rest for 1 minute\n");
    /** Counts are microvolts, 10 microamperes and tenths of a degree. Every sensor is fitted. */
    public static final Calibration CALIBRATION =
            new Calibration(new Scale(1e-6, 0), new Scale(1e-5, 0), new Scale(0.1, 0), 0b11111);

    public static final Instant STARTED_AT = Instant.parse("2026-01-01T00:00:00Z");

    private final long id;
    private final String channel;
    private final List<RunRecord> records = new ArrayList<>();

    /** For a run that exists already. */
    public TestRun(long id, String channel) {
        this.id = id;
        this.channel = channel;
    }

    /** Makes the channel and an nmc-20ah cell on it, if they are new, and assigns a run. */
    public static TestRun assigned(Database database, String cellId, String channel) {
        Hello.Cell cell = new Hello.Cell(cellId, CELL_TYPE.name());
        new Channels(database)
                .register(new Hello("bench", null, List.of(new Hello.Channel(channel, CAPABILITIES, cell))));
        long id = submit(database, cellId);
        assertThat(new StoredAssignments(database).assign(id, channel, seatEpoch(database, channel)))
                .as("the channel is free")
                .isTrue();
        return new TestRun(id, channel);
    }

    public static long seatEpoch(Database database, String channel) {
        return database.jdbi()
                .withHandle(sql -> sql.select("SELECT seat_epoch FROM channels WHERE name = ?", channel)
                        .mapTo(Long.class)
                        .one());
    }

    public static long submit(Database database, String cellId) {
        return new RunQueue(database).submit(cellId, "rest", REGIME, CELL_TYPE, DEMANDS);
    }

    public long id() {
        return id;
    }

    public String channel() {
        return channel;
    }

    public List<RunRecord> records() {
        return List.copyOf(records);
    }

    public TestRun started() {
        return add(new RunEvent.Started(0, STARTED_AT, CALIBRATION));
    }

    public TestRun add(RunEvent event) {
        try {
            // Unlike a detour through a String, this sends half a surrogate pair as an escape, as any sender may.
            byte[] json = Json.MAPPER.writeValueAsBytes(event);
            records.add(new RunRecord(id, records.size() + 1, RunRecord.Kind.EVENT, json));
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
        return this;
    }

    public TestRun add(Chunk chunk) {
        records.add(new RunRecord(id, records.size() + 1, RunRecord.Kind.CHUNK, ChunkCodec.encode(chunk)));
        return this;
    }

    /** Stores all that was added so far. */
    public TestRun store(Database database) {
        assertThat(new RecordStore(database).store(channel, records))
                .containsExactly(new Acknowledgement(id, records.size()));
        return this;
    }

    /** The run's row, by column. */
    public Map<String, Object> row(Database database) {
        return database.jdbi()
                .withHandle(sql -> sql.select("SELECT * FROM runs WHERE id = ?", id)
                        .mapToMap()
                        .one());
    }
}
