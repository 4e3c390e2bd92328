package cellfarm.cli.chamber;

import cellfarm.cli.client.ClientCommand;
import cellfarm.cli.client.FarmClient;
import cellfarm.core.input.BadInputException;
import cellfarm.core.message.Topic;
import cellfarm.core.units.BadQuantityException;
import cellfarm.core.units.Dimension;
import cellfarm.core.units.Quantity;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "chamber",
        description = "Add, watch and set temperature chambers.",
        subcommands = {
            ChamberCommand.Add.class,
            ChamberCommand.Listing.class,
            ChamberCommand.Status.class,
            ChamberCommand.SetPoint.class,
            ChamberCommand.Cancel.class,
            ChamberCommand.Confirm.class,
            ChamberCommand.Clear.class,
            ChamberCommand.Remove.class,
            SimulateCommand.class
        })
final class ChamberCommand {
    /** A bare number is in °C. */
    static double celsius(String text) {
        return quantity(text.matches("[-+]?[\\d.,]+") ? text + " °C" : text, Dimension.TEMPERATURE);
    }

    private static double quantity(String text, Dimension dimension) {
        try {
            return Quantity.parse(text, dimension).value();
        } catch (BadQuantityException e) {
            throw new BadInputException(String.valueOf(e.getMessage()));
        }
    }

    private static String path(String name) {
        if (!Topic.NAME.matcher(name).matches()) {
            throw new BadInputException(
                    "a chamber's name is a short word of letters, digits, dots, - and _, such as oven-1");
        }
        return "chambers/" + name;
    }

    /** A command that changes one chamber. */
    abstract static class Change extends ClientCommand {
        @Parameters(index = "0", paramLabel = "NAME", description = "The chamber.")
        String name = "";

        void send(FarmClient client, String method, String route, @Nullable Object body) {
            JsonNode chamber = client.connection.send(method, path(name) + route, body);
            console.result(chamber, () -> ChamberText.headline(chamber));
        }
    }

    @Command(name = "add", description = "Tell the farm of a chamber. Its temperature stays as it is. For admins.")
    static final class Add extends Change {
        @Option(
                names = "--watlow",
                paramLabel = "ADDRESS",
                description =
                        "A Watlow F4 at tcp://HOST:PORT, rtu+tcp://HOST:PORT or a serial device of the orchestrator's"
                                + " computer. Append ?unit=N&baud=N unless they are 1 and 9600.")
        private @Nullable String address;

        @Option(names = "--manual", description = "A person sets it when asked, and confirms.")
        private boolean manual;

        @Option(names = "--min", required = true, paramLabel = "TEMPERATURE", description = "The lowest set point.")
        private String min = "";

        @Option(names = "--max", required = true, paramLabel = "TEMPERATURE", description = "The highest set point.")
        private String max = "";

        @Option(names = "--channels", split = ",", paramLabel = "CHANNEL", description = "Those whose cells are in it.")
        private List<String> channels = new ArrayList<>();

        @Option(
                names = "--tolerance",
                paramLabel = "KELVIN",
                description = "How near the set point the air and the cells must come (default: 2).")
        private @Nullable Double toleranceK;

        @Option(
                names = "--soak",
                paramLabel = "TIME",
                description = "How long a cell's sensor must be steady (default: 15min).")
        private @Nullable String soak;

        @Option(names = "--replace", description = "Change the chamber of this name. Give all its options again.")
        private boolean replaces;

        @Override
        protected void run(FarmClient client) {
            if (manual == (address != null)) {
                throw new BadInputException("give either --watlow ADDRESS or --manual");
            }
            Map<String, Object> body = new HashMap<>(Map.of(
                    "kind", manual ? "manual" : "watlow_f4",
                    "min_c", celsius(min),
                    "max_c", celsius(max),
                    "channels", channels.stream().map(String::strip).toList(),
                    "replace", replaces));
            if (address != null) {
                body.put("address", address);
            }
            if (toleranceK != null) {
                body.put("tolerance_k", toleranceK);
            }
            if (soak != null) {
                body.put("soak_s", soak.equals("0") ? 0 : quantity(soak, Dimension.TIME));
            }
            JsonNode chamber = client.connection.send("PUT", path(name), body);
            console.result(chamber, () -> ChamberText.status(chamber));
        }
    }

    @Command(name = "list", description = "List the chambers.")
    static final class Listing extends ClientCommand {
        @Override
        protected void run(FarmClient client) {
            JsonNode all = client.connection.get("chambers");
            console.result(all, () -> ChamberText.list(all.path("chambers")));
        }
    }

    @Command(name = "status", description = "Show a chamber and its cells, or list all.")
    static final class Status extends ClientCommand {
        @Parameters(paramLabel = "NAME", arity = "0..1", description = "The chamber.")
        private @Nullable String name;

        @Override
        protected void run(FarmClient client) {
            JsonNode found = client.connection.get(name == null ? "chambers" : path(name));
            console.result(
                    found, () -> name == null ? ChamberText.list(found.path("chambers")) : ChamberText.status(found));
        }
    }

    @Command(
            name = "set",
            description = "Change the temperature after the runs submitted so far. Later runs wait for it.")
    static final class SetPoint extends Change {
        @Parameters(index = "1", paramLabel = "TEMPERATURE", description = "Such as 45 or -10, in °C.")
        private String temperature = "";

        @Option(names = "--now", description = "Wait for no run. Those under way pause until their cells have settled.")
        private boolean now;

        @Override
        protected void run(FarmClient client) {
            send(client, "POST", "/set-points", Map.of("temperature_c", celsius(temperature), "now", now));
        }
    }

    @Command(name = "cancel", description = "Drop the set points that wait. Runs that waited start at the present one.")
    static final class Cancel extends Change {
        @Override
        protected void run(FarmClient client) {
            send(client, "DELETE", "/set-points", null);
        }
    }

    @Command(name = "confirm", description = "Say what a manual chamber's thermometer shows.")
    static final class Confirm extends Change {
        @Parameters(index = "1", paramLabel = "TEMPERATURE", description = "What you read, in °C.")
        private String temperature = "";

        @Override
        protected void run(FarmClient client) {
            send(client, "POST", "/confirm", Map.of("temperature_c", celsius(temperature)));
        }
    }

    @Command(
            name = "clear",
            description = "Release a fault. The runs that it paused go on once their cells have settled.")
    static final class Clear extends Change {
        @Override
        protected void run(FarmClient client) {
            send(client, "POST", "/clear", null);
        }
    }

    @Command(name = "remove", description = "Forget a chamber. Its temperature stays as it is. For admins.")
    static final class Remove extends Change {
        @Override
        protected void run(FarmClient client) {
            console.result(
                    client.connection.send("DELETE", path(name), null),
                    () -> "Chamber " + name + " is removed. The farm no longer sets or watches it.");
        }
    }
}
