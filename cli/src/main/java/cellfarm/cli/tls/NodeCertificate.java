package cellfarm.cli.tls;

import cellfarm.core.input.BadInputException;
import cellfarm.orchestrator.access.Protection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;

/** What an orchestrator's TLS folder holds. */
public record NodeCertificate(Protection protection, Trust trust, Instant expiresAt) {
    static final String CERTIFICATE_FILE = "node.pem";
    static final String KEY_FILE = "node.key";

    public static NodeCertificate read(Path folder, Instant now) {
        Path file = folder.resolve(CERTIFICATE_FILE);
        if (Files.notExists(file)) {
            throw new BadInputException(folder + " holds no " + CERTIFICATE_FILE
                    + "; name the folder that 'cellfarm certificates HOST' made for this host");
        }
        List<X509Certificate> chain = Pem.certificates(file);
        Instant expiresAt = chain.get(0).getNotAfter().toInstant();
        if (expiresAt.isBefore(now)) {
            throw new BadInputException(
                    file.toString(), 0, "it expired at " + expiresAt + "; renew it with 'cellfarm certificates'");
        }
        String key = Pem.text(Pem.key(folder.resolve(KEY_FILE), chain.get(0)));
        return new NodeCertificate(
                Protection.tls(Pem.text(chain), key), Trust.read(folder.resolve(Trust.FILE_NAME)), expiresAt);
    }
}
