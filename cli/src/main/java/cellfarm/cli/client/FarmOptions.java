package cellfarm.cli.client;

import cellfarm.cli.terminal.UserFiles;
import cellfarm.cli.tls.Trust;
import cellfarm.core.input.BadInputException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which farm a command talks to. There is no default address. */
public final class FarmOptions {
    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "The farm's address. Default: CELLFARM_URL, or the file url in --data.")
    private @Nullable String url;

    @Option(
            names = "--token",
            paramLabel = "TOKEN",
            description = "Default: CELLFARM_TOKEN, or the file admin.token in --data.")
    private @Nullable String token;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The data folder of a farm on this computer. Default: ./cellfarm-data.")
    private Path data = Path.of("cellfarm-data");

    @Option(names = "--ca", paramLabel = "FILE", description = Trust.OPTION_HELP)
    private @Nullable Path authorityFile;

    /** Whether there is any address to try. */
    public boolean namesAFarm() {
        return setting(url, "CELLFARM_URL", "url").isPresent();
    }

    public FarmClient client() {
        URI farm = address(
                setting(url, "CELLFARM_URL", "url")
                        .orElseThrow(
                                () -> new BadInputException(
                                        "no farm to talk to: " + data.resolve("url")
                                                + " does not exist. Start one with 'cellfarm up' or "
                                                + "'cellfarm demo', name its folder with --data, or give --url and --token (or CELLFARM_URL and CELLFARM_TOKEN)")));
        String secret = setting(token, "CELLFARM_TOKEN", "admin.token")
                .orElseThrow(() -> new BadInputException("no token for " + farm
                        + ": give --token, set CELLFARM_TOKEN, or name the farm's folder with --data"));
        if (!secret.matches("[!-~]+")) {
            throw new BadInputException("the token holds spaces or odd characters; copy it again");
        }
        if (authorityFile != null && !farm.getScheme().equals("https")) {
            throw new BadInputException("--ca is for TLS, but " + farm + " has none; write https://");
        }
        return new FarmClient(farm, secret, Trust.find(authorityFile, data).orElse(null));
    }

    private Optional<String> setting(@Nullable String option, String variable, String fileName) {
        Path file = data.resolve(fileName);
        return Optional.ofNullable(option)
                .or(() -> Optional.ofNullable(System.getenv(variable)).filter(value -> !value.isBlank()))
                .or(() -> Files.notExists(file) ? Optional.empty() : Optional.of(UserFiles.readText(file)))
                .map(String::strip);
    }

    private static URI address(String text) {
        String remedy = "'" + text + "' is not a farm's address; write it as http://HOST:PORT";
        try {
            URI address = new URI(text);
            if (address.getHost() == null || address.getPort() > 65_535 || !text.matches("https?://.*")) {
                throw new BadInputException(remedy);
            }
            return address;
        } catch (URISyntaxException e) {
            throw new BadInputException(remedy);
        }
    }
}
