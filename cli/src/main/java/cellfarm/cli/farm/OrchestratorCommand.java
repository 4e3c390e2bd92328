package cellfarm.cli.farm;

import cellfarm.orchestrator.rack.RackService;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cellfarm orchestrator}. */
@Command(
        name = "orchestrator",
        description = "Schedule runs, store what agents send, and serve the console and the API.",
        footer = "The database is CELLFARM_DB_URL, or else an embedded one in --data.")
final class OrchestratorCommand extends ServingCommand {
    @Mixin
    private DataOption dataOption = new DataOption();

    @Mixin
    private ListenOptions listen = new ListenOptions();

    @Option(
            names = "--port",
            paramLabel = "P",
            description = "For the console and the API (default: ${DEFAULT-VALUE}).")
    private int port = 8080;

    @Option(names = "--mqtt-port", paramLabel = "P", description = "For agents (default: ${DEFAULT-VALUE}).")
    private int mqttPort = 1883;

    @Option(names = "--cluster-port", paramLabel = "P", description = "For other orchestrators (default: a free one).")
    private int clusterPort;

    @Option(
            names = "--cluster-host",
            paramLabel = "ADDRESS",
            description = "This host's address for orchestrators on other hosts (default: ${DEFAULT-VALUE}).")
    private String clusterHost = Parts.LOOPBACK;

    @Override
    protected int serve(Lifecycle lifecycle) throws InterruptedException {
        ListenOptions.Security security = listen.check(console);
        listen.checkClusterHost(clusterHost);
        RackService.Settings settings = new RackService.Settings(listen.host(), mqttPort, clusterHost, clusterPort);
        DataFolder data = dataOption.open();
        Parts parts = new Parts(lifecycle, console);
        Parts.Orchestrator orchestrator = parts.orchestrator(parts.database(data), data, settings, port, security);
        console.result(
                Map.of("url", orchestrator.url(), "mqtt_port", orchestrator.mqttPort()),
                () -> "The orchestrator is up: " + orchestrator.signInLink());
        console.say("Agents connect to port " + orchestrator.mqttPort()
                + ". One with another data folder needs a token: cellfarm token create --rack FILE");
        lifecycle.awaitSignal();
        return 0;
    }
}
