package cellfarm.orchestrator.api;

import cellfarm.orchestrator.rack.RackControl;
import cellfarm.schema.Database;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import cellfarm.schema.report.RackReport;
import io.vertx.ext.web.Router;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The agents that the farm has heard from, or has given a token. */
final class AgentRoutes {
    private record Agent(
            String name,
            boolean connected,
            @Nullable Instant lastSeen,
            List<String> channels,
            List<String> drivers,
            List<Long> tokens) {}

    private final RackReport report;
    private final Tokens tokens;
    private final RackControl rack;

    AgentRoutes(Database database, RackControl rack) {
        report = new RackReport(database);
        tokens = new Tokens(database);
        this.rack = rack;
    }

    void install(Router router, Workers workers) {
        workers.answer(Gate.admin(router.get(HttpApi.ROOT + "/agents")), request -> Map.of("agents", agents()));
    }

    private List<Agent> agents() {
        Map<String, List<RackReport.Channel>> channels =
                report.channels().stream().collect(Collectors.groupingBy(RackReport.Channel::agent));
        Map<String, List<Long>> tokenIds = tokens.list().stream()
                .filter(token -> token.role() == Role.AGENT && token.revokedAt() == null)
                .collect(Collectors.groupingBy(
                        Tokens.Listed::name, Collectors.mapping(Tokens.Listed::id, Collectors.toList())));
        Map<String, RackControl.Live> live = rack.live();
        return Stream.concat(channels.keySet().stream(), tokenIds.keySet().stream())
                .distinct()
                .sorted()
                .map(name -> agent(
                        name, channels.getOrDefault(name, List.of()), tokenIds.getOrDefault(name, List.of()), live))
                .toList();
    }

    private static Agent agent(
            String name, List<RackReport.Channel> channels, List<Long> tokenIds, Map<String, RackControl.Live> live) {
        List<RackControl.Live> heard = channels.stream()
                .flatMap(channel -> Stream.ofNullable(live.get(channel.name())))
                .toList();
        return new Agent(
                name,
                heard.stream().anyMatch(RackControl.Live::connected),
                heard.stream()
                        .map(RackControl.Live::heardAt)
                        .max(Instant::compareTo)
                        .orElse(null),
                channels.stream().map(RackReport.Channel::name).toList(),
                channels.stream()
                        .map(channel -> channel.capabilities().driver())
                        .distinct()
                        .toList(),
                tokenIds);
    }
}
