package cellfarm.orchestrator.cluster;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import com.hazelcast.cluster.Member;
import com.hazelcast.config.AdvancedNetworkConfig;
import com.hazelcast.config.Config;
import com.hazelcast.config.JavaSerializationFilterConfig;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.config.ServerSocketEndpointConfig;
import com.hazelcast.config.TcpIpConfig;
import com.hazelcast.core.ExecutionCallback;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This orchestrator's Hazelcast member. It passes text straight to each other member and keeps no partitioned data, so
 * a frozen member holds up nobody, and the halves of a split cluster have nothing to reconcile.
 */
public final class ClusterMember implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(ClusterMember.class);
    private static final String POST = "post";
    private static final int MOST_WAITING_PARCELS = 4096;

    private static final ExecutionCallback<Object> NO_RECEIPT = new ExecutionCallback<>() {
        @Override
        public void onResponse(Object nothing) {}

        @Override
        public void onFailure(Throwable failure) {
            LOG.debug("A member did not take a parcel", failure);
        }
    };

    private final Config config;
    private final String host;
    private final int port;
    private volatile @Nullable HazelcastInstance hazelcast;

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

    /** Blocks until it has joined or founded the cluster. The receiver is called on one of Hazelcast's threads. */
    public void join(Consumer<String> receiver) {
        config.getSerializationConfig()
                .addDataSerializableFactory(Parcel.FACTORY_ID, classId -> new Parcel("", receiver));
        hazelcast = Hazelcast.newHazelcastInstance(config);
    }

    /** To every other member. It does not wait, and the text may be lost. */
    public void broadcast(String text) {
        HazelcastInstance member = hazelcast;
        if (member == null) {
            return;
        }
        try {
            for (Member other : member.getCluster().getMembers()) {
                if (!other.localMember()) {
                    // Without a callback, Hazelcast now and then waits for the answer.
                    member.getExecutorService(POST).submitToMember(new Parcel(text, unused -> {}), other, NO_RECEIPT);
                }
            }
        } catch (HazelcastException | IllegalStateException | RejectedExecutionException e) {
            LOG.debug("The cluster takes no parcel now", e);
        }
    }

    @Override
    public void close() {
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
        config.getExecutorConfig(POST)
                .setPoolSize(1)
                .setQueueCapacity(MOST_WAITING_PARCELS)
                .setStatisticsEnabled(false);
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
