package cellfarm.orchestrator.live;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Json;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.report.RackReport;
import cellfarm.schema.report.RunReports;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the database knew of the rack at one moment, to be joined with the channels' latest words. Immutable. */
public final class RackSnapshot {
    /** Channels speak a few times a second. */
    private static final Duration STALE_AFTER = Duration.ofSeconds(5);
    /** Fewer steps say little about the pace of the rest. */
    private static final int STEPS_FOR_A_PACE = 50;

    private final List<RackReport.Channel> channels;
    private final Map<Long, RunReports.Brief> runs;
    private final LiveSoc soc;
    private final Map<String, ObjectNode> facts = new HashMap<>();

    public RackSnapshot(Database database) {
        channels = new RackReport(database).channels();
        runs = new RunReports(database)
                        .briefs(channels.stream()
                                .map(RackReport.Channel::runId)
                                .filter(Objects::nonNull)
                                .toList())
                        .stream()
                        .collect(Collectors.toMap(RunReports.Brief::id, run -> run));
        soc = new LiveSoc(
                database,
                channels.stream()
                        .map(RackReport.Channel::cellType)
                        .filter(Objects::nonNull)
                        .collect(Collectors.toSet()));
        for (RackReport.Channel channel : channels) {
            ObjectNode view = Json.MAPPER.valueToTree(channel);
            view.remove("run_id");
            view.set(
                    "run",
                    run(channel.runId())
                            .map(run -> Json.MAPPER
                                    .<ObjectNode>valueToTree(run)
                                    .remove(List.of("expected_duration_s", "test_time_s")))
                            .orElse(null));
            facts.put(channel.name(), view);
        }
    }

    public List<RackReport.Channel> channels() {
        return channels;
    }

    public Optional<RunReports.Brief> run(@Nullable Long id) {
        return Optional.ofNullable(id).map(runs::get);
    }

    /** Each channel as the API's LiveChannel, in the rack's order. The values of their fields must not be changed. */
    public List<ObjectNode> views(Map<String, RackControl.Live> live) {
        Instant now = Instant.now();
        return channels.stream()
                .map(channel -> view(channel, live.get(channel.name()), now))
                .toList();
    }

    private ObjectNode view(RackReport.Channel channel, RackControl.@Nullable Live live, Instant now) {
        ObjectNode view = Json.MAPPER.createObjectNode().setAll(facts.get(channel.name()));
        view.putNull("time_left_s");
        if (live == null) {
            return view.put("state", "offline")
                    .put("reason", "its agent is not connected")
                    .put("stale", true)
                    .putNull("live");
        }
        ChannelStatus status = live.status();
        Duration age = Duration.between(live.heardAt(), now);
        // A trip stays latched whatever becomes of the connection, and must stay in sight.
        boolean offline = !live.connected() && status.state() != ChannelStatus.State.TRIPPED;
        view.put("state", offline ? "offline" : Json.nameOf(status.state()))
                .put(
                        "reason",
                        offline
                                ? "its agent is not connected; a run in progress goes on without the network"
                                : status.reason())
                .put("stale", !live.connected() || age.compareTo(STALE_AFTER) > 0);
        ObjectNode heard = view.putObject("live")
                .put("state", Json.nameOf(status.state()))
                .put("connected", live.connected())
                .put("age_s", Math.max(0, age.toMillis()) / 1e3)
                .put("voltage_v", status.voltageV())
                .put("current_a", status.currentA())
                .put("temperature_c", status.temperatureC())
                .putNull("run");
        soc.addTo(heard, status, Objects.requireNonNullElse(channel.cellType(), ""));
        ChannelStatus.Run run = status.run();
        if (run != null) {
            view.put("time_left_s", timeLeftS(run).map(Math::round).orElse(null));
            heard.putObject("run")
                    .put("id", run.id())
                    .put("test_time_s", run.testTimeS())
                    .put("step", run.step())
                    .put("step_count", run.stepCount())
                    .put("step_total", run.stepTotal())
                    .put("cycle", run.cycle())
                    .put("soc_pct", 100 * run.soc())
                    .setAll(Json.MAPPER.<ObjectNode>valueToTree(run.totals()));
        }
        return view;
    }

    /** A long run goes by its own pace once a tenth is done, since a real cell is not the dry run's. */
    private Optional<Double> timeLeftS(ChannelStatus.Run run) {
        Optional<Double> byPace = Optional.of(run.testTimeS() * ((double) run.stepTotal() / run.stepCount() - 1))
                .filter(left -> run.stepCount() >= STEPS_FOR_A_PACE && left >= 0);
        Optional<Double> byForecast = run(run.id())
                .map(RunReports.Brief::expectedDurationS)
                .map(durationS -> durationS - run.testTimeS())
                .filter(left -> left > 0);
        return run.stepCount() > run.stepTotal() / 10 ? byPace.or(() -> byForecast) : byForecast.or(() -> byPace);
    }
}
