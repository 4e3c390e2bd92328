package cellfarm.cli.tls;

import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.SecretFiles;
import cellfarm.core.input.BadInputException;
import cellfarm.core.link.Clock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bouncycastle.util.IPAddress;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm certificates}. */
@Command(
        name = "certificates",
        description = "Make a TLS certificate for one orchestrator and, the first time, the lab's authority.",
        footer = "Run it again to renew a certificate or to add an orchestrator. The authority is never replaced.")
public final class CertificatesCommand implements Runnable {
    private static final String LABEL = "[A-Za-z0-9]([A-Za-z0-9-]{0,61}[A-Za-z0-9])?";
    private static final Pattern HOST_NAME =
            Pattern.compile("(?=.{1,253}$)(?![\\d.]+$)" + LABEL + "(\\." + LABEL + ")*");
    private static final List<String> LOOPBACK = List.of("localhost", "127.0.0.1", "::1");
    private static final int MOST_DAYS = 3650;

    @Mixin
    private Console console = new Console();

    @Parameters(paramLabel = "HOST", arity = "1..*", description = "Every name and address by which it is reached.")
    private List<String> hosts = new ArrayList<>();

    @Option(names = "--out", paramLabel = "DIR", description = "The authority's folder (default: ./${DEFAULT-VALUE}).")
    private Path folder = Path.of("cellfarm-certificates");

    @Option(names = "--days", paramLabel = "N", description = "How long it is valid (default: ${DEFAULT-VALUE}).")
    private int days = 820;

    @Override
    public void run() {
        check();
        Instant now = Clock.SYSTEM.now();
        Authority authority = authority(now);
        List<String> names =
                Stream.concat(hosts.stream(), LOOPBACK.stream()).distinct().toList();
        KeyPair keys = Authority.newKeys();
        X509Certificate certificate = authority.issue(names, keys.getPublic(), now, Duration.ofDays(days));
        Path node = folder.resolve(hosts.get(0).replace(':', '_'));
        SecretFiles.write(node.resolve(NodeCertificate.KEY_FILE), Pem.text(keys.getPrivate()));
        publish(node.resolve(NodeCertificate.CERTIFICATE_FILE), certificate);
        publish(node.resolve(Trust.FILE_NAME), authority.certificate());
        Instant expiresAt = certificate.getNotAfter().toInstant();
        Path trusted = folder.resolve(Trust.FILE_NAME);
        console.result(
                Map.of("folder", node.toString(), "ca", trusted.toString(), "hosts", names, "expires_at", expiresAt),
                () -> String.join(
                        System.lineSeparator(),
                        "Made a certificate for " + String.join(", ", names) + ", valid until " + expiresAt + ".",
                        "The orchestrator:    --tls " + node,
                        "Agents and clients:  --ca " + trusted,
                        "Keep " + folder.resolve("ca.key") + " to yourself: it signs the next certificate."));
    }

    private void check() {
        if (days < 1 || days > MOST_DAYS) {
            throw new BadInputException("--days must be from 1 to " + MOST_DAYS + ".");
        }
        for (String host : hosts) {
            if (!IPAddress.isValid(host) && !HOST_NAME.matcher(host).matches()) {
                throw new BadInputException(
                        "'" + host + "' is not a host's name or address; write it without a scheme or a port");
            }
        }
    }

    private Authority authority(Instant now) {
        Path certificateFile = folder.resolve(Trust.FILE_NAME);
        Path keyFile = folder.resolve("ca.key");
        if (Files.exists(certificateFile) || Files.exists(keyFile)) {
            X509Certificate certificate = Pem.certificates(certificateFile).get(0);
            return new Authority(certificate, Pem.key(keyFile, certificate));
        }
        Authority authority = Authority.create(now);
        SecretFiles.write(keyFile, Pem.text(authority.key()));
        publish(certificateFile, authority.certificate());
        console.say("Made the lab's certificate authority in " + folder + ".");
        return authority;
    }

    private static void publish(Path file, X509Certificate certificate) {
        try {
            Files.writeString(file, Pem.text(List.of(certificate)));
        } catch (IOException e) {
            throw new BadInputException(file.toString(), 0, "cannot write this file; check its folder and permissions");
        }
    }
}
