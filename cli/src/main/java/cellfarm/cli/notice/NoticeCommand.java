package cellfarm.cli.notice;

import cellfarm.cli.client.ClientCommand;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.client.FarmConnection;
import cellfarm.cli.terminal.Table;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "notice",
        description = "See what has tripped, has finished or needs a person.",
        subcommands = {NoticeCommand.Listing.class, NoticeCommand.Acknowledge.class})
final class NoticeCommand {
    /** To the second, or a dash. */
    static String time(JsonNode time) {
        return time.asText("-").replaceFirst("T(.{8}).*", " $1");
    }

    @Command(name = "list", description = "List notices, newest first.")
    static final class Listing extends ClientCommand {
        @Option(names = "--open", description = "Only those that still need somebody.")
        private boolean onlyOpen;

        @Option(
                names = "--kinds",
                split = ",",
                paramLabel = "KIND",
                description = "Of trip, finish, action and routine (default: the first three).")
        private List<String> kinds = new ArrayList<>();

        @Option(names = "--limit", paramLabel = "N", description = "How many, up to 500 (default: ${DEFAULT-VALUE}).")
        private int limit = 30;

        @Override
        protected void run(FarmClient client) {
            JsonNode page = client.connection.get("notices?limit=" + limit + "&open=" + onlyOpen
                    + (kinds.isEmpty() ? "" : "&kind=" + FarmConnection.encode(String.join(",", kinds))));
            Table table = new Table(">Notice", "Raised (UTC)", "Kind", "Open", "Message");
            for (JsonNode notice : page.path("notices")) {
                table.add(
                        notice.path("id").asText(),
                        time(notice.path("raised_at")),
                        notice.path("kind").asText(),
                        notice.path("open").asBoolean() ? "yes" : "",
                        notice.path("message").asText());
            }
            console.result(page, () -> page.path("notices").isEmpty() ? "There are none." : table.toString());
            if (page.hasNonNull("next")) {
                console.say("There are older ones; raise --limit.");
            }
        }
    }

    @Command(name = "acknowledge", description = "Close a notice. Its cause stays as it is.")
    static final class Acknowledge extends ClientCommand {
        @Parameters(paramLabel = "NUMBER", description = "The notice, as 'notice list' shows it.")
        private long id;

        @Override
        protected void run(FarmClient client) {
            console.result(
                    client.connection.send("POST", "notices/" + id + "/acknowledge", null),
                    () -> "Notice " + id + " is closed.");
        }
    }
}
