package cellfarm.orchestrator.api;

import cellfarm.core.message.Command;
import cellfarm.core.message.Reply;
import cellfarm.orchestrator.live.LiveFeed;
import cellfarm.orchestrator.live.RackSnapshot;
import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.access.Keyring;
import cellfarm.schema.report.RackReport;
import cellfarm.schema.report.RunReport;
import cellfarm.schema.report.RunReports;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.Context;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The rack: what the database knows of each channel, joined with the channel's last word. */
final class RackRoutes {
    private static final int MOST_STREAMS = 500;

    private final Database database;
    private final RackReport report;
    private final RackControl rack;
    private final LiveFeed feed;
    private final Keyring keyring;

    RackRoutes(Database database, RackControl rack, LiveFeed feed, Keyring keyring) {
        this.database = database;
        this.report = new RackReport(database);
        this.rack = rack;
        this.feed = feed;
        this.keyring = keyring;
    }

    void install(Router router, Workers workers) {
        workers.answer(router.get(HttpApi.ROOT + "/channels"), request -> Map.of("channels", channels()));
        router.get(HttpApi.ROOT + "/live").handler(this::stream);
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
        RackSnapshot snapshot = new RackSnapshot(database);
        Map<Long, ObjectNode> runs = new RunReports(database)
                        .of(snapshot.channels().stream()
                                .map(RackReport.Channel::runId)
                                .filter(Objects::nonNull)
                                .toList())
                        .stream()
                        .collect(Collectors.toMap(RunReport::id, Views::run));
        List<ObjectNode> views = snapshot.views(rack.live());
        views.forEach(view -> view.set("run", runs.get(view.at("/run/id").asLong())));
        return views;
    }

    private void stream(RoutingContext exchange) {
        HttpServerResponse response = exchange.response();
        if (response.closed()) {
            return;
        }
        if (feed.watchers() >= MOST_STREAMS) {
            throw new Refusal(429, MOST_STREAMS + " readers follow this orchestrator's rack already; close some");
        }
        Context context = exchange.vertx().getOrCreateContext();
        String secret = Gate.secret(exchange);
        RackStream stream = new RackStream(
                response,
                task -> context.runOnContext(ignored -> task.run()),
                () -> keyring.recall(secret).isPresent(),
                () -> {
                    // The end of the body would queue behind what a stuck reader has not taken.
                    if (response.writeQueueFull()) {
                        response.reset();
                    } else {
                        response.end();
                    }
                });
        exchange.addEndHandler(end -> {
            stream.closed();
            feed.remove(stream);
        });
        response.setChunked(true)
                .putHeader("Content-Type", "text/event-stream")
                // Or a reverse proxy holds events back.
                .putHeader("X-Accel-Buffering", "no")
                .writeHead();
        feed.add(stream);
    }
}
