package cellfarm.cli.notice;

import cellfarm.cli.client.ClientCommand;
import cellfarm.cli.client.FarmClient;
import cellfarm.cli.terminal.Table;
import cellfarm.core.input.ExplainedException;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "webhook",
        description = "Have the farm call an address on a trip, a finish or a needed action. For admins.",
        subcommands = {
            WebhookCommand.Add.class,
            WebhookCommand.Listing.class,
            WebhookCommand.Trial.class,
            WebhookCommand.History.class,
            WebhookCommand.Retry.class,
            WebhookCommand.Remove.class
        })
final class WebhookCommand {
    private static String kindsOf(JsonNode webhook) {
        return webhook.path("kinds").valueStream().map(JsonNode::asText).collect(Collectors.joining(","));
    }

    /** A command about one webhook. */
    abstract static class OfOne extends ClientCommand {
        @Parameters(paramLabel = "NUMBER", description = "The webhook, as 'webhook list' shows it.")
        long id;

        JsonNode send(FarmClient client, String method, String route) {
            return client.connection.send(method, "webhooks/" + id + route, null);
        }
    }

    @Command(name = "add", description = "Add a webhook, and show the secret that signs its calls.")
    static final class Add extends ClientCommand {
        @Parameters(paramLabel = "ADDRESS", description = "The receiver's, with http:// or https://.")
        private String address = "";

        @Option(
                names = "--kinds",
                split = ",",
                paramLabel = "KIND",
                description = "Of trip, finish, action and routine (default: the first three).")
        private List<String> kinds = new ArrayList<>();

        @Override
        protected void run(FarmClient client) {
            JsonNode made = client.connection.send("POST", "webhooks", Map.of("url", address, "kinds", kinds));
            console.result(
                    made,
                    () -> "Webhook " + made.path("id") + " is told of " + kindsOf(made)
                            + ". Its secret, shown only this once:" + System.lineSeparator()
                            + made.path("secret").asText());
        }
    }

    @Command(name = "list", description = "List the webhooks, and how their deliveries are going.")
    static final class Listing extends ClientCommand {
        @Override
        protected void run(FarmClient client) {
            JsonNode all = client.connection.get("webhooks");
            Table table = new Table(
                    ">Webhook", "Address", "Kinds", "Last delivery (UTC)", ">Pending", ">Given up", "Failure");
            for (JsonNode webhook : all.path("webhooks")) {
                table.add(
                        webhook.path("id").asText(),
                        webhook.path("url").asText(),
                        kindsOf(webhook),
                        NoticeCommand.time(webhook.path("delivered_at")),
                        webhook.path("pending").asText(),
                        webhook.path("failed").asText(),
                        webhook.path("failure").asText(""));
            }
            console.result(all, () -> all.path("webhooks").isEmpty() ? "There are no webhooks." : table.toString());
        }
    }

    @Command(name = "test", description = "Send one call now, and say how it went.")
    static final class Trial extends OfOne {
        @Override
        protected void run(FarmClient client) {
            JsonNode outcome = send(client, "POST", "/test");
            if (!outcome.path("delivered").asBoolean()) {
                throw new ExplainedException(
                        "webhook " + id + " failed: " + outcome.path("failure").asText());
            }
            console.result(outcome, () -> "Webhook " + id + " took the call.");
        }
    }

    @Command(name = "deliveries", description = "List a webhook's latest deliveries.")
    static final class History extends OfOne {
        @Override
        protected void run(FarmClient client) {
            JsonNode page = send(client, "GET", "/deliveries");
            Table table = new Table(">Notice", "State", ">Attempts", "Last (UTC)", "Next (UTC)", "Failure");
            for (JsonNode delivery : page.path("deliveries")) {
                table.add(
                        delivery.path("notice_id").asText(),
                        delivery.path("state").asText(),
                        delivery.path("attempts").asText(),
                        NoticeCommand.time(delivery.path("attempted_at")),
                        NoticeCommand.time(delivery.path("due_at")),
                        delivery.path("failure").asText(""));
            }
            console.result(page, table::toString);
        }
    }

    @Command(name = "retry", description = "Send now whatever a webhook has not got, also what was given up.")
    static final class Retry extends OfOne {
        @Override
        protected void run(FarmClient client) {
            JsonNode webhook = send(client, "POST", "/retry");
            console.result(
                    webhook, () -> "Notices on their way to webhook " + id + ": " + webhook.path("pending") + ".");
        }
    }

    @Command(name = "remove", description = "Remove a webhook, and drop what it has yet to be told.")
    static final class Remove extends OfOne {
        @Override
        protected void run(FarmClient client) {
            console.result(send(client, "DELETE", ""), () -> "Webhook " + id + " is removed.");
        }
    }
}
