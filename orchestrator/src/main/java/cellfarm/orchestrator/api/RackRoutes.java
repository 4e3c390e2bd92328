package cellfarm.orchestrator.api;

import cellfarm.core.message.ChannelStatus;
import cellfarm.core.message.Command;
import cellfarm.core.message.Json;
import cellfarm.core.message.Reply;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.report.RackReport;
import cellfarm.schema.report.RunReport;
import cellfarm.schema.report.RunReports;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.Router;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The rack: what the database knows of each channel, joined with the channel's last word. */
final class RackRoutes {
    /** Channels speak a few times a second. */
    private static final Duration STALE_AFTER = Duration.ofSeconds(5);

    private final Database database;
    private final RackReport report;
    private final RunReports runs;
    private final RackControl rack;

    RackRoutes(Database database, RackControl rack) {
        this.database = database;
        this.report = new RackReport(database);
        this.runs = new RunReports(database);
        this.rack = rack;
    }

    void install(Router router, Workers workers) {
        workers.answer(router.get(HttpApi.ROOT + "/channels"), request -> Map.of("channels", channels()));
        workers.answer(router.post(HttpApi.ROOT + "/channels/:channel/clear"), this::clear);
    }

    static String knownChannel(RackReport report, Request request) {
        if (report.channels().stream().noneMatch(channel -> channel.name().equals(request.channel()))) {
            throw new Refusal(404, "there is no channel '" + request.channel() + "'; 'cellfarm status' lists them");
        }
        return request.channel();
    }

    private Object clear(Request request) {
        String channel = knownChannel(report, request);
        Reply reply = rack.command(channel, Command.Kind.CLEAR, 0);
        if (!reply.accepted()) {
            throw new Refusal(409, "channel " + channel + " was not cleared: " + reply.reason());
        }
        rack.wakeScheduler();
        return Map.of("channel", channel);
    }

    private List<ObjectNode> channels() {
        List<RackReport.Channel> channels = report.channels();
        Map<Long, ObjectNode> runsById =
                runs
                        .of(channels.stream()
                                .map(RackReport.Channel::runId)
                                .filter(Objects::nonNull)
                                .toList())
                        .stream()
                        .collect(Collectors.toMap(RunReport::id, Views::run));
        Map<String, RackControl.Live> live = rack.live();
        LiveSoc soc = new LiveSoc(database);
        List<ObjectNode> views = new ArrayList<>();
        for (RackReport.Channel channel : channels) {
            ObjectNode view = Json.MAPPER.valueToTree(channel);
            view.remove("run_id");
            RackControl.Live heard = live.get(channel.name());
            addLive(view, heard);
            if (heard != null) {
                soc.addTo(
                        view.withObjectProperty("live"),
                        heard.status(),
                        view.path("cell_type").asText(""));
            }
            view.set("run", runsById.get(channel.runId()));
            views.add(view);
        }
        return views;
    }

    private static void addLive(ObjectNode view, RackControl.@Nullable Live live) {
        if (live == null) {
            view.put("state", "offline")
                    .put("reason", "its agent is not connected")
                    .put("stale", true)
                    .putNull("live");
            return;
        }
        ChannelStatus status = live.status();
        Duration age = Duration.between(live.heardAt(), Instant.now());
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
        ChannelStatus.Run run = status.run();
        if (run != null) {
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
    }
}
