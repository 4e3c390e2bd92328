package cellfarm.cli.tls;

import cellfarm.cli.setup.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** The authorities whose word a client or an agent takes for who an orchestrator is. */
public final class Trust {
    public static final String FILE_NAME = "ca.pem";
    public static final String OPTION_HELP =
            "The lab's certificate authority, for TLS. Default: CELLFARM_CA, or the file ca.pem in --data.";

    private final List<X509Certificate> authorities;

    private Trust(List<X509Certificate> authorities) {
        this.authorities = authorities;
    }

    public static Trust read(Path file) {
        return new Trust(Pem.certificates(file));
    }

    /** By the option, the environment or the data folder, in that order. */
    public static Optional<Trust> find(@Nullable Path option, Path data) {
        return Optional.ofNullable(option)
                .or(() -> Settings.find("CELLFARM_CA").map(Path::of))
                .or(() -> Optional.of(data.resolve(FILE_NAME)).filter(Files::exists))
                .map(Trust::read);
    }

    public String pem() {
        return Pem.text(authorities);
    }

    public SSLContext sslContext() {
        try {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (X509Certificate authority : authorities) {
                store.setCertificateEntry("authority " + store.size(), authority);
            }
            TrustManagerFactory managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            managers.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, managers.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("this Java cannot set up TLS", e);
        }
    }
}
