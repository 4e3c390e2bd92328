package cellfarm.cli.client;

import cellfarm.cli.terminal.Table;
import cellfarm.core.input.BadInputException;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "cell",
        description = "Register cells, say which channel holds which, and see their state.",
        subcommands = {
            CellCommand.Add.class,
            CellCommand.Load.class,
            CellCommand.Unload.class,
            CellCommand.Listing.class,
            CellStateCommand.Show.class,
            CellStateCommand.Duty.class
        })
final class CellCommand {
    private CellCommand() {}

    private static String table(List<JsonNode> cells) {
        Table table = new Table("Cell", "Type", "Channel");
        cells.forEach(cell -> table.add(
                cell.path("id").asText(),
                cell.path("cell_type").asText(),
                cell.path("channel").asText("-")));
        return table.toString();
    }

    @Command(name = "add", description = "Register a cell.")
    static final class Add extends ClientCommand {
        @Parameters(paramLabel = "ID", description = "What is written on the cell.")
        private String id = "";

        @Option(names = "--cell-type", required = true, paramLabel = "NAME|FILE", description = "The cell's type.")
        private Path cellType = Path.of("");

        @Override
        protected void run(FarmClient client) {
            JsonNode cell = client.addCell(id, NameOrFile.cellType(client, cellType));
            console.result(cell, () -> table(List.of(cell)));
        }
    }

    @Command(name = "load", description = "Record that a cell is now in a channel.")
    static final class Load extends ClientCommand {
        @Parameters(paramLabel = "ID", description = "A registered cell.")
        private String id = "";

        @Option(names = "--channel", required = true, paramLabel = "NAME", description = "The channel that holds it.")
        private String channel = "";

        @Override
        protected void run(FarmClient client) {
            console.result(client.load(id, channel), () -> "Cell " + id + " is in channel " + channel + ".");
        }
    }

    @Command(name = "unload", description = "Record that a cell has been taken out of its channel.")
    static final class Unload extends ClientCommand {
        @Parameters(arity = "0..1", paramLabel = "ID", description = "The cell.")
        private @Nullable String id;

        @Option(names = "--channel", paramLabel = "NAME", description = "Or the channel.")
        private @Nullable String channel;

        @Override
        protected void run(FarmClient client) {
            if ((id == null) == (channel == null)) {
                throw new BadInputException("name either the cell or, with --channel, its channel");
            }
            String emptied = channel != null ? channel : holder(client);
            console.result(client.unload(emptied), () -> "Channel " + emptied + " is empty.");
        }

        private String holder(FarmClient client) {
            return client.channels().stream()
                    .filter(candidate -> Objects.equals(candidate.path("cell").textValue(), id))
                    .map(candidate -> candidate.path("name").asText())
                    .findFirst()
                    .orElseThrow(() ->
                            new BadInputException("no channel holds cell '" + id + "'; see 'cellfarm cell list'"));
        }
    }

    @Command(name = "list", description = "List the registered cells.")
    static final class Listing extends ClientCommand {
        @Override
        protected void run(FarmClient client) {
            List<JsonNode> cells = client.cells();
            console.result(
                    Map.of("cells", cells),
                    () -> cells.isEmpty() ? "No cells yet. Register one with 'cellfarm cell add'." : table(cells));
        }
    }
}
