package cellfarm.cli.farm;

import cellfarm.cli.client.FarmClient;
import cellfarm.cli.tls.Trust;
import cellfarm.core.input.BadInputException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options by which an agent and its orchestrators know each other. */
final class AgentCredentials {
    @Option(
            names = "--token",
            paramLabel = "TOKEN",
            description = "Default: CELLFARM_AGENT_TOKEN, or the file agent.token in --data. In an orchestrator's own"
                    + " data folder, the agent makes its token itself.")
    private @Nullable String token;

    @Option(names = "--ca", paramLabel = "FILE", description = Trust.OPTION_HELP)
    private @Nullable Path authorityFile;

    /** Null for no TLS. */
    @Nullable
    String authorityPem(DataFolder data) {
        return Trust.find(authorityFile, data.root()).map(Trust::pem).orElse(null);
    }

    String token(String agent, DataFolder data) {
        return Optional.ofNullable(token)
                .or(() -> Parts.environment("CELLFARM_AGENT_TOKEN"))
                .or(() -> data.read("agent.token"))
                .or(() -> data.read(ownFile(agent)))
                .orElseGet(() -> enrol(agent, data));
    }

    private static String ownFile(String agent) {
        return "agent-" + agent + ".token";
    }

    private String enrol(String agent, DataFolder data) {
        Optional<String> url = data.read("url");
        Optional<String> admin = data.read("admin.token");
        if (url.isEmpty() || admin.isEmpty()) {
            throw new BadInputException(
                    "no token: have an admin run 'cellfarm token create --rack FILE --out agent.token'"
                            + " and put that file in " + data.root() + ", or set CELLFARM_AGENT_TOKEN");
        }
        String secret = new FarmClient(
                        URI.create(url.get()),
                        admin.get(),
                        Trust.find(authorityFile, data.root()).orElse(null))
                .createToken(agent, "agent", List.of())
                .path("token")
                .asText();
        data.write(ownFile(agent), secret);
        return secret;
    }
}
