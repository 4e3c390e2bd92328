package cellfarm.orchestrator.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import cellfarm.core.link.Clock;
import cellfarm.core.message.ChannelStatus;
import cellfarm.core.sample.Totals;
import cellfarm.orchestrator.Farm;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.TestRun;
import cellfarm.schema.storage.Backups;
import cellfarm.schema.storage.Restore;
import cellfarm.schema.storage.StorageReadings;
import cellfarm.schema.storage.StorageReport;
import cellfarm.schema.storage.StorageReport.Level;
import cellfarm.schema.storage.StorageReport.Reading;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageChoreTest {
    private static final long GB = 1_000_000_000;

    private final Database database = TestDatabase.fresh();
    private final Map<String, RackControl.Live> live = new HashMap<>();

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void aDiskThatWillFillWithinAMonthIsToldOfOnceAndALowOneAgain() {
        Instant now = Instant.now();
        StorageReadings.keep(database, new Reading(now.minus(Duration.ofDays(5)), GB, 600 * GB, 1000 * GB));
        assertThat(StorageReport.of(database, new Reading(now, GB, 590 * GB, 1000 * GB))
                        .level())
                .isEqualTo(Level.OK);
        // Half the disk is free, and it is not the database that fills it.
        StorageReport filling = StorageReport.of(database, new Reading(now, GB, 500 * GB, 1000 * GB));
        assertThat(filling.level()).isEqualTo(Level.WARNING);
        assertThat(filling.daysLeft()).isCloseTo(25, withinPercentage(0.1));
        assertThat(filling.message()).contains("500.0 GB", "about 25 days", "cellfarm archive");

        StorageChore chore = choreOf(database);
        Reading real = StorageReadings.measure(database);
        assertThat(real.freeBytes()).as("an embedded server's disk is seen").isPositive();
        StorageReadings.setCapacity(database, real.databaseBytes() + 3 * GB / 2);
        chore.step();
        chore.step();
        assertThat(notices()).singleElement().asString().startsWith("storage/warning/");
        StorageReadings.setCapacity(database, real.databaseBytes() + GB / 2);
        chore.step();
        assertThat(notices()).hasSize(2).last().asString().startsWith("storage/critical/");
        assertThat(StorageReport.read(database).history()).hasSizeBetween(2, 3);
    }

    @Test
    void aRestoredRunIsEndedOnlyOnceItsChannelIsHeardWithoutIt(@TempDir Path folder) {
        List<TestRun> runs = List.of("idle", "busy", "away").stream()
                .map(name -> TestRun.assigned(database, name, name).started().store(database))
                .toList();
        Backups.write(database, folder.resolve("farm.zip"));
        String url = TestDatabase.freshUrl();
        Restore.into(url, folder.resolve("farm.zip"), false);
        hear("idle", null, true);
        hear("busy", new ChannelStatus.Run(runs.get(1).id(), 1, 1, 1, 1, "Rest", 0.5, Totals.ZERO), true);
        hear("away", null, false);

        try (Database restored = Database.open(url)) {
            StorageChore chore = choreOf(restored);
            chore.step();
            assertThat(runs).extracting(run -> run.row(restored).get("state")).containsOnly("running");
            chore.step();
            assertThat(runs)
                    .extracting(run -> run.row(restored).get("state"))
                    .containsExactly("failed", "running", "running");
        }
    }

    private void hear(String channel, ChannelStatus.Run run, boolean connected) {
        ChannelStatus.State state = run == null ? ChannelStatus.State.IDLE : ChannelStatus.State.RUNNING;
        live.put(
                channel,
                new RackControl.Live(
                        new ChannelStatus(channel, state, "", 3.7, 0.0, 25.0, run), Instant.now(), connected));
    }

    /** The chore only listens to the rack. */
    private StorageChore choreOf(Database of) {
        RackControl rack = (RackControl) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {RackControl.class}, (self, method, arguments) -> live);
        return new StorageChore(new Farm(of, rack, null, Clock.SYSTEM));
    }

    private List<String> notices() {
        return database.jdbi()
                .withHandle(
                        sql -> sql.select("SELECT occasion FROM notices WHERE occasion LIKE 'storage/%' ORDER BY id")
                                .mapTo(String.class)
                                .list());
    }
}
