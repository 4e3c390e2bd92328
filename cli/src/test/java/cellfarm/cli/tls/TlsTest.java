package cellfarm.cli.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cellfarm.agent.uplink.NodeAddress;
import cellfarm.agent.uplink.Uplink;
import cellfarm.cli.Cli;
import cellfarm.cli.farm.FarmAnalyses;
import cellfarm.core.testing.Eventually;
import cellfarm.orchestrator.access.Protection;
import cellfarm.orchestrator.api.HttpApi;
import cellfarm.orchestrator.rack.RackService;
import cellfarm.schema.Database;
import cellfarm.schema.TestDatabase;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TlsTest {
    private static final String HOST = "127.0.0.1";

    @TempDir
    Path folder;

    @Test
    void clientsAndAgentsTrustTheLabsAuthorityAndNoOther() {
        Path node = certificate("lab", "farm.example");
        Path stranger = certificate("other", "farm.example").resolve("ca.pem");
        // A second certificate leaves the authority, and so the first, valid.
        Path authority = certificate("lab", "second.example").resolve("ca.pem");

        try (Farm farm = new Farm(NodeCertificate.read(node, Instant.now()).protection())) {
            assertThat(farm.status("https", authority).status()).isZero();
            assertThat(farm.status("https", stranger).err()).contains("cannot trust");
            assertThat(farm.status("http", authority).err()).contains("write https://");
            farm.awaitAgent(Trust.read(authority).pem(), Uplink::isConnected);
            farm.awaitAgent(
                    Trust.read(stranger).pem(),
                    uplink -> uplink.problem().orElse("").contains("TLS failed"));
            farm.awaitAgent(null, uplink -> uplink.problem().orElse("").contains("--ca"));
        }
    }

    @Test
    void aCertificateForAnotherHostIsRefused() throws IOException {
        Authority authority = Authority.create(Instant.now());
        KeyPair keys = Authority.newKeys();
        X509Certificate certificate =
                authority.issue(List.of("farm.example"), keys.getPublic(), Instant.now(), Duration.ofDays(1));
        String trusted = Pem.text(List.of(authority.certificate()));

        try (Farm farm = new Farm(Protection.tls(Pem.text(List.of(certificate)), Pem.text(keys.getPrivate())))) {
            assertThat(farm.status("https", Files.writeString(folder.resolve("ca.pem"), trusted))
                            .err())
                    .contains("cannot trust");
            farm.awaitAgent(trusted, uplink -> uplink.problem().orElse("").contains("TLS failed"));
        }
    }

    @Test
    void mixedUpAndExpiredFilesAreNamed() throws IOException {
        Path node = certificate("lab", "a.example");
        assertThatThrownBy(() -> NodeCertificate.read(node, Instant.now().plus(Duration.ofDays(821))))
                .hasMessageContaining("expired");
        assertThatThrownBy(() -> NodeCertificate.read(folder.resolve("lab"), Instant.now()))
                .hasMessageContaining("no node.pem");
        assertThatThrownBy(() -> Trust.read(node.resolve("node.key"))).hasMessageContaining("no PEM certificate");
        Files.copy(folder.resolve("lab/ca.key"), node.resolve("node.key"), StandardCopyOption.REPLACE_EXISTING);
        assertThatThrownBy(() -> NodeCertificate.read(node, Instant.now()))
                .hasMessageContaining("fits the certificate");
        assertThat(Cli.run("certificates", "../up", "--out", folder).status()).isEqualTo(2);
    }

    /** The data folder is a file, so even without the refusal nothing could come to listen. */
    @ParameterizedTest
    @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1"})
    void plainTextOffLoopbackMustBeAskedFor(String host) throws IOException {
        Path blocked = Files.createFile(folder.resolve("data"));

        Cli refused = Cli.run("orchestrator", "--host", host, "--data", blocked);

        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("without TLS", "--allow-plaintext");
        assertThat(Cli.run("orchestrator", "--host", host, "--allow-plaintext", "--data", blocked)
                        .err())
                .contains("data folder");
    }

    private Path certificate(String lab, String host) {
        return Path.of(Cli.run("certificates", host, "--out", folder.resolve(lab), "--json")
                .json()
                .path("folder")
                .asText());
    }

    private final class Farm implements AutoCloseable {
        private final Database database = TestDatabase.fresh();
        private final Tokens tokens = new Tokens(database);
        private final Vertx vertx = Vertx.vertx();
        private final RackService rack;
        private final HttpApi api;

        Farm(Protection protection) {
            rack = RackService.start(vertx, database, new RackService.Settings(HOST, 0, 0), protection);
            api = HttpApi.start(vertx, database, rack, new FarmAnalyses(), HOST, 0, protection);
        }

        Cli status(String scheme, Path authority) {
            String url = scheme + "://" + HOST + ":" + api.port();
            return Cli.run("status", "--url", url, "--token", tokens.create("guest", Role.VIEWER), "--ca", authority);
        }

        void awaitAgent(@Nullable String authorityPem, Predicate<Uplink> outcome) {
            Uplink.Settings settings = new Uplink.Settings(
                    List.of(new NodeAddress(HOST, rack.mqttPort())),
                    "bench",
                    tokens.create("bench", Role.AGENT),
                    folder.resolve("farm-id"),
                    authorityPem);
            try (Uplink uplink = Uplink.start(vertx, settings, List.of())) {
                Eventually.until("the agent has its answer", () -> outcome.test(uplink));
            }
        }

        @Override
        public void close() {
            api.close();
            rack.close();
            vertx.close().await();
            database.close();
        }
    }
}
