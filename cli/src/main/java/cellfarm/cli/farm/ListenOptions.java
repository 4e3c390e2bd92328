package cellfarm.cli.farm;

import cellfarm.cli.terminal.Console;
import cellfarm.cli.tls.NodeCertificate;
import cellfarm.cli.tls.Trust;
import cellfarm.core.input.BadInputException;
import cellfarm.core.link.Clock;
import cellfarm.orchestrator.access.Protection;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where an orchestrator listens, and what protects it there. */
final class ListenOptions {
    private static final Duration WARN_BEFORE_EXPIRY = Duration.ofDays(180);

    @Option(names = "--host", paramLabel = "ADDRESS", description = "Where to listen (default: ${DEFAULT-VALUE}).")
    private String host = Parts.LOOPBACK;

    @Option(names = "--tls", paramLabel = "DIR", description = "This host's folder from 'cellfarm certificates'.")
    private @Nullable Path tlsFolder;

    @Option(names = "--allow-plaintext", description = "Listen off loopback without TLS. Tokens can be overheard.")
    private boolean allowPlaintext;

    /** The protection, and the authority by which this orchestrator is known when that is TLS. */
    record Security(Protection protection, @Nullable Trust trust) {
        static final Security LOOPBACK_ONLY = new Security(Protection.LOOPBACK_ONLY, null);
    }

    String host() {
        return host;
    }

    /** Hazelcast's open edition has no TLS, whatever the other listeners have. */
    void checkClusterHost(String clusterHost) {
        if (!allowPlaintext && !Protection.isLoopback(clusterHost)) {
            throw new BadInputException("the cluster's port has no TLS, so --cluster-host " + clusterHost
                    + " needs --allow-plaintext; use it only on a network that the orchestrators have to themselves");
        }
    }

    /** Call it before anything starts, so that a refusal costs nothing. */
    Security check(Console console) {
        if (tlsFolder == null) {
            Protection protection = allowPlaintext ? Protection.NONE : Protection.LOOPBACK_ONLY;
            protection.check(host);
            return new Security(protection, null);
        }
        Instant now = Clock.SYSTEM.now();
        NodeCertificate node = NodeCertificate.read(tlsFolder, now);
        if (node.expiresAt().isBefore(now.plus(WARN_BEFORE_EXPIRY))) {
            console.warn(
                    "the TLS certificate expires at " + node.expiresAt() + "; renew it with 'cellfarm certificates'");
        }
        return new Security(node.protection(), node.trust());
    }
}
