package cellfarm.orchestrator.cluster;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import com.hazelcast.config.AdvancedNetworkConfig;
import com.hazelcast.config.Config;
import com.hazelcast.config.JavaSerializationFilterConfig;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.config.ServerSocketEndpointConfig;
import com.hazelcast.config.TcpIpConfig;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * This orchestrator's Hazelcast member. It passes text straight to each other member and keeps no partitioned data, so
 * a frozen member holds up nobody, and the halves of a split cluster have nothing to reconcile.
 */
public final class ClusterMember implements AutoCloseable {

    private final Config config;
    private final String host;
    private final int port;
    private volatile @Nullable HazelcastInstance hazelcast;
    private volatile @Nullable Post post;

    /** A port of 0 takes any free one. Nothing listens until {@link #join}. */
    public ClusterMember(UUID farmId, String host, int port) {
        InetSocketAddress free = requireFree(host, port);
        this.host = free.getAddress().getHostAddress();
        this.port = free.getPort();
        System.setProperty("hazelcast.logging.class", QuietLogging.class.getName());
        config = config(farmId, this.host, this.port);
    }

    /** Where other members reach this one. */
    public String address() {
        return host + ":" + port;
    }

    /** Where to look for other members: when joining, and every few seconds after, which heals a split. */
    public void expect(List<String> addresses) {
        TcpIpConfig members = config.getAdvancedNetworkConfig().getJoin().getTcpIpConfig();
        if (!addresses.isEmpty() && !addresses.equals(members.getMembers())) {
            members.setMembers(addresses);
        }
    }

    /** Blocks until it has joined or founded the cluster. The receiver is called on Hazelcast's threads, two at a time. */
    public void join(Consumer<String> receiver) {
        Post.configure(config, receiver);
        HazelcastInstance member = Hazelcast.newHazelcastInstance(config);
        hazelcast = member;
        post = new Post(member);
    }

    /** One line, to every other member. It does not wait, and the text may be lost. */
    public void broadcast(String text) {
        Optional.ofNullable(post).ifPresent(joined -> joined.send(text));
    }

    /** As {@link #broadcast}, for a long line that is told again and again. It holds up no broadcast. */
    public void announce(Supplier<String> text) {
        Optional.ofNullable(post).ifPresent(joined -> joined.sendNews(text));
    }

    @Override
    public void close() {
        Optional.ofNullable(post).ifPresent(Post::close);
        HazelcastInstance member = hazelcast;
        if (member != null) {
            // There is no data to hand over, and a graceful shutdown would wait for a frozen member.
            member.getLifecycleService().terminate();
        }
    }

    private static Config config(UUID farmId, String host, int port) {
        Config config = new Config()
                .setClusterName("cellfarm-" + farmId)
                .setProperty("hazelcast.phone.home.enabled", "false")
                // The farm halts its outputs first, and stops its parts in order.
                .setProperty("hazelcast.shutdownhook.enabled", "false")
                .setProperty("hazelcast.socket.bind.any", "false")
                .setProperty("hazelcast.health.monitoring.level", "OFF")
                .setProperty("hazelcast.heartbeat.interval.seconds", "1")
                .setProperty("hazelcast.max.no.heartbeat.seconds", "10")
                .setProperty("hazelcast.wait.seconds.before.join", "0")
                .setProperty("hazelcast.max.join.seconds", "20")
                .setProperty("hazelcast.merge.first.run.delay.seconds", "3")
                .setProperty("hazelcast.merge.next.run.delay.seconds", "3")
                // Few partitions and threads start sooner.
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
        members.setReuseAddress(true).getInterfaces().setEnabled(true).addInterface(host);
        AdvancedNetworkConfig network =
                config.getAdvancedNetworkConfig().setEnabled(true).setMemberEndpointConfig(members);
        JoinConfig join = network.getJoin();
        join.getMulticastConfig().setEnabled(false);
        join.getAutoDetectionConfig().setEnabled(false);
        // With no member listed, Hazelcast would try its default ports.
        join.getTcpIpConfig().setEnabled(true).addMember(host + ":" + port);
        return config;
    }

    /** Hazelcast would report a taken port at length, in its log as well. */
    private static InetSocketAddress requireFree(String host, int port) {
        try (ServerSocket probe = new ServerSocket()) {
            InetAddress address = InetAddress.getByName(host);
            if (address.isAnyLocalAddress() || !(address instanceof Inet4Address)) {
                throw new BadInputException(
                        "the cluster needs this host's own IPv4 address, as the other nodes reach it, not " + host);
            }
            probe.bind(new InetSocketAddress(address, port));
            return new InetSocketAddress(address, probe.getLocalPort());
        } catch (IOException e) {
            throw new ExplainedException(
                    "cannot listen for the cluster on " + host + ":" + port + ": " + e.getMessage()
                            + "; stop the program that uses the port, or choose another cluster port",
                    e);
        }
    }
}
