package cellfarm.cli.client;

import cellfarm.agent.rack.Rack;
import cellfarm.agent.rack.RackReader;
import cellfarm.cli.setup.Settings;
import cellfarm.cli.terminal.Console;
import cellfarm.cli.terminal.SecretFiles;
import cellfarm.cli.terminal.Table;
import cellfarm.cli.terminal.UserFiles;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Json;
import cellfarm.schema.Database;
import cellfarm.schema.access.AuditTrail;
import cellfarm.schema.access.Identity;
import cellfarm.schema.access.Role;
import cellfarm.schema.access.Tokens;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "token",
        description = "Make, list and revoke the tokens of people and agents.",
        subcommands = {
            TokenCommand.Create.class,
            TokenCommand.Listing.class,
            TokenCommand.Revoke.class,
            TokenCommand.Recover.class
        })
final class TokenCommand {
    /** Where a new secret goes. */
    static final class Delivery {
        @Option(
                names = "--out",
                paramLabel = "FILE",
                description = "Write the secret to this private file, not the screen.")
        private @Nullable Path file;

        /** Before the token is made, so that none is made that nobody holds. */
        void check() {
            if (file != null) {
                SecretFiles.checkWritable(file);
            }
        }

        void deliver(ObjectNode made, Console console) {
            String secret = made.path("token").asText();
            String what = "Token " + made.path("id") + " for "
                    + made.path("name").asText() + " (" + made.path("role").asText() + ")";
            if (file == null) {
                console.result(made, () -> what + ", shown only this once:" + System.lineSeparator() + secret);
            } else {
                SecretFiles.write(file, secret + "\n");
                console.result(made.without("token"), () -> what + " is in " + file + ".");
            }
        }
    }

    @Command(name = "create", description = "Make a token: NAME --role ROLE for a person, --rack FILE for an agent.")
    static final class Create extends ClientCommand {
        @Parameters(paramLabel = "NAME", arity = "0..1", description = "Whose it is, as the audit trail will say.")
        private @Nullable String name;

        @Option(names = "--role", paramLabel = "ROLE", description = "viewer, operator, admin or agent.")
        private @Nullable String role;

        @Option(
                names = "--rack",
                paramLabel = "FILE",
                description = "For this rack file's agent, and only its channels.")
        private @Nullable Path rackFile;

        @Mixin
        private Delivery delivery = new Delivery();

        @Override
        protected void run(FarmClient client) {
            delivery.check();
            delivery.deliver(create(client).deepCopy(), console);
        }

        private JsonNode create(FarmClient client) {
            if (rackFile == null && name != null && role != null) {
                return client.createToken(name, role, List.of());
            }
            if (rackFile == null || name != null || (role != null && !role.equalsIgnoreCase("agent"))) {
                throw new BadInputException("give either NAME and --role viewer|operator|admin|agent, or --rack FILE");
            }
            Rack rack = RackReader.read(rackFile.toString(), UserFiles.readText(rackFile));
            return client.createToken(
                    rack.agent(),
                    "agent",
                    rack.channels().stream().map(Rack.Channel::name).toList());
        }
    }

    @Command(name = "list", description = "List the tokens, without their secrets.")
    static final class Listing extends ClientCommand {
        @Override
        protected void run(FarmClient client) {
            List<JsonNode> tokens = client.tokens();
            Table table = new Table(">Token", "Name", "Role", "Made", "Revoked", "Channels");
            for (JsonNode token : tokens) {
                table.add(
                        token.path("id").asText(),
                        token.path("name").asText(),
                        token.path("role").asText(),
                        day(token.path("created_at")),
                        day(token.path("revoked_at")),
                        token.path("channels")
                                .valueStream()
                                .map(JsonNode::asText)
                                .collect(Collectors.joining(" ")));
            }
            console.result(Map.of("tokens", tokens), table::toString);
        }

        private static String day(JsonNode time) {
            return time.asText("-").replaceFirst("T.*", "");
        }
    }

    @Command(name = "revoke", description = "End a token. An agent that holds it is disconnected; its runs go on.")
    static final class Revoke extends ClientCommand {
        @Parameters(paramLabel = "NUMBER|NAME", description = "The token, as 'token list' shows it.")
        private String which = "";

        @Override
        protected void run(FarmClient client) {
            JsonNode token = client.revokeToken(which.matches("\\d{1,18}") ? Long.parseLong(which) : named(client));
            console.result(
                    token,
                    () -> "Token " + token.path("id") + " of "
                            + token.path("name").asText() + " is revoked.");
        }

        private long named(FarmClient client) {
            List<Long> ids = client.tokens().stream()
                    .filter(token -> token.path("name").asText().equals(which) && !token.hasNonNull("revoked_at"))
                    .map(token -> token.path("id").asLong())
                    .toList();
            if (ids.size() != 1) {
                throw new BadInputException(
                        ids.isEmpty()
                                ? "no valid token is named '" + which + "'; 'cellfarm token list' lists them"
                                : which + " has the tokens " + ids + "; revoke each by its number");
            }
            return ids.get(0);
        }
    }

    @Command(
            name = "recover",
            description = "Make an admin's token without having one, straight in the database.",
            footer = "The database is CELLFARM_DB_URL, or else that of the farm running in --data.")
    static final class Recover implements Runnable {
        @Mixin
        private Console console = new Console();

        @Mixin
        private Delivery delivery = new Delivery();

        @Parameters(paramLabel = "NAME", arity = "0..1", description = "Whose it is (default: ${DEFAULT-VALUE}).")
        private String name = "admin";

        @Option(
                names = "--data",
                paramLabel = "DIR",
                description = "A running farm's folder (default: ./cellfarm-data).")
        private Path data = Path.of("cellfarm-data");

        @Override
        public void run() {
            String url = Settings.find("CELLFARM_DB_URL")
                    .or(() -> Optional.of(data.resolve("postgres/url"))
                            .filter(Files::exists)
                            .map(UserFiles::readText))
                    .orElseThrow(
                            () -> new BadInputException(
                                    "no database: set CELLFARM_DB_URL, or name a running farm's"
                                            + " folder with --data. A farm that starts without a valid admin.token makes a new one"));
            delivery.check();
            try (Database database = Database.open(url.strip())) {
                Tokens tokens = new Tokens(database);
                String secret = tokens.create(name, Role.ADMIN);
                Identity admin = tokens.identify(secret).orElseThrow();
                new AuditTrail(database)
                        .write(AuditTrail.Call.begun(admin, "database", "token recover")
                                .ended(Map.of(), 201));
                delivery.deliver(Json.MAPPER.<ObjectNode>valueToTree(admin).put("token", secret), console);
            }
        }
    }
}
