package cellfarm.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Hello;
import cellfarm.core.testing.Eventually;
import cellfarm.core.testing.Needs;
import cellfarm.schema.TestRun;
import cellfarm.schema.access.Role;
import cellfarm.schema.queue.Channels;
import cellfarm.schema.queue.Submissions;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The rack as it is pushed and as it is scraped. */
class LiveStateTest {
    private final ServedFarm farm = new ServedFarm();

    @AfterEach
    void stop() {
        farm.close();
    }

    @Test
    void aViewerGetsTheRackThenOnlyWhatChangesUntilItsTokenIsRevoked() throws Exception {
        long runId = farm.startRun("ch1", "A1");
        farm.addChannel("ch2");
        farm.database.jdbi().useHandle(sql -> Submissions.expect(sql, runId, 10_000));
        farm.hear("ch1", ChannelStatus.State.RUNNING, "", runId, Instant.now().plusSeconds(3600));
        String viewer = farm.tokenOf(Role.VIEWER);

        try (RackReader reader = new RackReader(farm.url, viewer)) {
            JsonNode running = reader.await("ch1", "/state", "running");
            assertThat(Contract.breaches("LiveChannel", running)).isEmpty();
            assertThat(Contract.breaches("LiveChannel", reader.channel("ch2"))).isEmpty();
            assertThat(running.path("time_left_s").asInt()).isEqualTo(10_000 - 7200);
            assertThat(running.path("stale").asBoolean()).isFalse();

            farm.client.drain("ch2", "fan\n\nevent: noise");
            reader.await("ch2", "/drained_for", "fan\n\nevent: noise");
            farm.hear(
                    "ch1", ChannelStatus.State.TRIPPED, "hot", 0, Instant.now().minusSeconds(6));
            assertThat(reader.await("ch1", "/reason", "hot").path("stale").asBoolean())
                    .isTrue();
            assertThat(reader.kinds()).startsWith("rack", "changes").containsOnlyOnce("rack");
            Eventually.until(
                    "only the age changes",
                    () -> reader.lastEvent().path("channels").size() == 1
                            && reader.lastEvent().at("/channels/0").size() == 2);

            farm.addChannel("ch3");
            reader.await("ch3", "/state", "offline");
            farm.revoke(viewer);
            Eventually.until("the stream ends", reader::hasEnded);
        }
        Eventually.until("it is forgotten", () -> scrape().contains("cellfarm_live_viewers 0.0"));
    }

    @Test
    void everyViewerOfAFullRackSeesEveryChannel() throws Exception {
        List<String> names =
                IntStream.rangeClosed(1, 256).mapToObj(number -> "ch" + number).toList();
        new Channels(farm.database)
                .register(new Hello(
                        "bench",
                        null,
                        names.stream()
                                .map(name -> new Hello.Channel(name, TestRun.CAPABILITIES, null))
                                .toList()));
        List<RackReader> readers = new ArrayList<>();
        try {
            while (readers.size() < 8) {
                readers.add(new RackReader(farm.url, farm.token));
            }
            names.forEach(name -> farm.hear(name, ChannelStatus.State.PAUSED, name, 1, Instant.now()));

            for (RackReader reader : readers) {
                reader.await("ch256", "/reason", "ch256");
                assertThat(names)
                        .allMatch(name -> reader.await(name, "/reason", name)
                                        .at("/live/run/id")
                                        .asInt()
                                == 1);
            }
        } finally {
            readers.forEach(RackReader::close);
        }
    }

    @Test
    void metricsTellTheFarmsState() throws Exception {
        farm.recordRun("ch1", "A1");
        long runId = farm.startRun("ch2", "A2");
        farm.addChannel("ch3");
        farm.hear("ch1", ChannelStatus.State.TRIPPED, "hot", 0, Instant.now().minusSeconds(60));
        farm.hear("ch2", ChannelStatus.State.RUNNING, "", runId, Instant.now().plusSeconds(3600));
        TestRun.submit(farm.database, "A1");
        scrape();
        farm.get("runs/" + runId);

        assertThat(scrape().lines())
                .contains(
                        "cellfarm_database_up 1.0",
                        "cellfarm_channels{state=\"tripped\"} 1.0",
                        "cellfarm_channels{state=\"offline\"} 1.0",
                        "cellfarm_channels{state=\"idle\"} 0.0",
                        "cellfarm_channels_stale 2.0",
                        "cellfarm_channel_current_amperes{channel=\"ch2\"} -20.0",
                        "cellfarm_runs{state=\"queued\"} 1.0",
                        "cellfarm_trips_total 0.0",
                        "cellfarm_ingest_samples_total 7200.0",
                        "cellfarm_ingest_lag_seconds 7200.0",
                        "cellfarm_jobs{state=\"waiting\"} 3.0",
                        "cellfarm_agents{state=\"connected\"} 1.0",
                        "cellfarm_last_backup_timestamp_seconds 0.0",
                        "cellfarm_http_requests_seconds_count{method=\"GET\",route=\"/api/v1/runs/{run}\",status=\"200\"} 1")
                .anyMatch(line -> line.startsWith("jvm_memory_used_bytes"))
                .noneMatch(line -> line.contains("channel=\"ch1\""));
    }

    @Test
    void readingsAndMetricsGoOnWhileTheDatabaseIsAway() throws Throwable {
        Needs.time();
        farm.addChannel("ch1");
        scrape();
        try (RackReader reader = new RackReader(farm.url, farm.token)) {
            reader.await("ch1", "/state", "offline");

            farm.withoutDatabase(() -> {
                Eventually.until(
                        "the reader is told",
                        () -> reader.lastEvent().path("database_away").asBoolean());
                farm.hear("ch1", ChannelStatus.State.TRIPPED, "hot", 0, Instant.now());
                reader.await("ch1", "/state", "tripped");
                Eventually.until("the monitor is told", () -> scrape().contains("cellfarm_database_up 0.0"));
                assertThat(scrape())
                        .contains("cellfarm_channels{state=\"tripped\"} 1.0")
                        .doesNotContain("cellfarm_runs");
            });
        }
    }

    private String scrape() throws Exception {
        return farm.request("GET", "/metrics", farm.token, "").body();
    }
}
