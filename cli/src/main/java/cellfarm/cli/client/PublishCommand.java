package cellfarm.cli.client;

import cellfarm.cli.state.ModelFiles;
import cellfarm.schema.history.Models;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cellfarm model publish}. */
@Command(name = "publish", description = "Have a farm use a model for a cell type, from its next run or spectrum.")
public final class PublishCommand extends ClientCommand {
    @Parameters(paramLabel = "MODEL", description = "A file from 'model cell' or 'model train'.")
    private Path model = Path.of("");

    @Option(names = "--cell-type", required = true, paramLabel = "NAME", description = "The type that it is for.")
    private String cellType = "";

    @Override
    protected void run(FarmClient client) {
        JsonNode added = client.connection.send(
                "POST",
                "cell-types/" + FarmConnection.encode(cellType) + "/models",
                Map.of("file_name", model.toString(), "text", ModelFiles.text(model)));
        console.result(
                added,
                () -> added.path("target").asText().equals(Models.CELL)
                        ? "Model " + added.path("id") + " is now the cell model of " + cellType
                                + ", from each cell's next run."
                        : "Model " + added.path("id") + " is now the one for "
                                + ResultsTable.plain(added.path("target").asText()) + " of " + cellType
                                + ". 'cellfarm recompute RUN' applies it to stored spectra.");
    }
}
