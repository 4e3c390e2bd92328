package cellfarm.orchestrator.access;

import cellfarm.core.input.BadInputException;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetServerOptions;
import io.vertx.core.net.PemKeyCertOptions;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What keeps tokens from being overheard: TLS, staying on loopback, or the lab's word that its network is safe. */
public final class Protection {
    public static final Protection LOOPBACK_ONLY = new Protection(null, false);
    public static final Protection NONE = new Protection(null, true);

    private final @Nullable PemKeyCertOptions identity;
    private final boolean anywhere;

    private Protection(@Nullable PemKeyCertOptions identity, boolean anywhere) {
        this.identity = identity;
        this.anywhere = anywhere;
    }

    public static Protection tls(String certificatesPem, String keyPem) {
        return new Protection(
                new PemKeyCertOptions()
                        .setCertValue(Buffer.buffer(certificatesPem))
                        .setKeyValue(Buffer.buffer(keyPem)),
                true);
    }

    public boolean isTls() {
        return identity != null;
    }

    /** Throws {@link BadInputException} unless a listener may use the address. */
    public void check(String host) {
        if (!anywhere && !isLoopback(host)) {
            throw new BadInputException(
                    "refusing to listen on " + host + " without TLS, where tokens could be overheard."
                            + " Make certificates with 'cellfarm certificates' and give --tls DIR; or, on a network that"
                            + " only the farm can reach, give --allow-plaintext");
        }
    }

    /** Sets up a listener that is about to use the address, after {@link #check}. */
    public void apply(String host, NetServerOptions options) {
        check(host);
        if (identity != null) {
            options.setSsl(true)
                    .setKeyCertOptions(identity)
                    .setEnabledSecureTransportProtocols(Set.of("TLSv1.2", "TLSv1.3"));
        }
    }

    public static boolean isLoopback(String host) {
        try {
            return !host.isBlank()
                    && Stream.of(InetAddress.getAllByName(host)).allMatch(InetAddress::isLoopbackAddress);
        } catch (UnknownHostException e) {
            throw new BadInputException("cannot listen on '" + host + "', which is not a known name or address");
        }
    }
}
