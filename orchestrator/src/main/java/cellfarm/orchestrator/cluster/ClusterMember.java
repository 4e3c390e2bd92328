package cellfarm.orchestrator.cluster;

import cellfarm.core.input.ExplainedException;
import com.hazelcast.config.AdvancedNetworkConfig;
import com.hazelcast.config.Config;
import com.hazelcast.config.JavaSerializationFilterConfig;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.config.ServerSocketEndpointConfig;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.map.IMap;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;

/** This orchestrator's Hazelcast member, which holds each channel's live state as JSON text. Calls may block. */
public final class ClusterMember implements AutoCloseable {
    /** Hazelcast's open edition authenticates nobody, so it listens here whatever the other listeners do. */
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final HazelcastInstance hazelcast;
    private final IMap<String, String> live;

    /** A port of 0 takes any free one. */
    public ClusterMember(UUID farmId, int port) {
        requireFree(port);
        System.setProperty("hazelcast.logging.class", QuietLogging.class.getName());
        hazelcast = Hazelcast.newHazelcastInstance(config(farmId, port));
        live = hazelcast.getMap("live");
    }

    public void publish(Map<String, String> jsonByChannel) {
        live.putAll(jsonByChannel);
    }

    public Map<String, String> live() {
        return live.entrySet().stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    @Override
    public void close() {
        hazelcast.shutdown();
    }

    private static Config config(UUID farmId, int port) {
        Config config = new Config()
                .setClusterName("cellfarm-" + farmId)
                .setProperty("hazelcast.phone.home.enabled", "false")
                // The farm halts its outputs first, and stops its parts in order.
                .setProperty("hazelcast.shutdownhook.enabled", "false")
                .setProperty("hazelcast.socket.bind.any", "false")
                .setProperty("hazelcast.health.monitoring.level", "OFF")
                // A rack's state is small: few partitions and threads start sooner.
                .setProperty("hazelcast.partition.count", "7")
                .setProperty("hazelcast.operation.thread.count", "2")
                .setProperty("hazelcast.operation.generic.thread.count", "2")
                .setProperty("hazelcast.event.thread.count", "1")
                .setProperty("hazelcast.io.thread.count", "1");
        config.getMetricsConfig().setEnabled(false);
        config.getJetConfig().setEnabled(false);
        // An empty list would allow every class. Strings have a format of their own, so this allows nothing of use.
        JavaSerializationFilterConfig noJavaObjects = new JavaSerializationFilterConfig().setDefaultsDisabled(true);
        noJavaObjects.getWhitelist().addClasses(String.class.getName());
        config.getSerializationConfig().setJavaSerializationFilterConfig(noJavaObjects);

        // Unlike the plain network settings, these open no port for Hazelcast's clients.
        ServerSocketEndpointConfig members =
                new ServerSocketEndpointConfig().setPort(port).setPortAutoIncrement(false);
        members.setReuseAddress(true).getInterfaces().setEnabled(true).addInterface(LOOPBACK.getHostAddress());
        AdvancedNetworkConfig network =
                config.getAdvancedNetworkConfig().setEnabled(true).setMemberEndpointConfig(members);
        JoinConfig join = network.getJoin();
        join.getMulticastConfig().setEnabled(false);
        join.getAutoDetectionConfig().setEnabled(false);
        return config;
    }

    /** Hazelcast would report a taken port at length, in its log as well. */
    private static void requireFree(int port) {
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(new InetSocketAddress(LOOPBACK, port));
        } catch (IOException e) {
            throw new ExplainedException(
                    "cannot listen for the cluster on " + LOOPBACK.getHostAddress() + ":" + port + ": " + e.getMessage()
                            + "; stop the program that uses the port, or choose another cluster port",
                    e);
        }
    }
}
