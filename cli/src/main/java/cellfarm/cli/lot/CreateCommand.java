package cellfarm.cli.lot;

import cellfarm.analysis.lot.SerialFile;
import cellfarm.cli.terminal.UserFiles;
import cellfarm.core.input.BadInputException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "create", description = "Make a lot from a specification and a list of serial numbers.")
final class CreateCommand extends OneLotCommand {
    @Option(
            names = "--spec",
            required = true,
            paramLabel = "FILE",
            description = "Its specification; 'lot example' prints one.")
    private Path specification = Path.of("");

    @Option(names = "--serials", required = true, paramLabel = "FILE", description = "CSV or xlsx.")
    private Path serials = Path.of("");

    @Option(
            names = "--column",
            paramLabel = "HEADING|N",
            description = "Where the serial numbers are, if that is not found.")
    private String column = "";

    @Option(names = "--sheet", paramLabel = "NAME", description = "Of a workbook with several.")
    private String sheet = "";

    @Option(
            names = "--cell-type",
            paramLabel = "FILE",
            description = "The type that the specification names, if the farm lacks it.")
    private @Nullable Path cellType;

    @Option(names = "--prefix", paramLabel = "TEXT", description = "Goes before each serial number in the cell's id.")
    private String prefix = "";

    @Option(names = "--known-cells", description = "Cells that the farm has under these ids are the same cells.")
    private boolean knownCells;

    @Override
    void run(LotClient lot) {
        Map<String, Object> order = Map.of(
                "name", lot.name(),
                "specification",
                        Map.of("file_name", specification.toString(), "text", UserFiles.readText(specification)),
                "serials_file",
                        Map.of(
                                "file_name",
                                serials.toString(),
                                "base64",
                                Base64.getEncoder().encodeToString(serialBytes()),
                                "column",
                                column,
                                "sheet",
                                sheet),
                "prefix", prefix,
                "known_cells", knownCells);
        if (cellType != null) {
            lot.farm().addCellType(cellType.toString(), UserFiles.readText(cellType));
        }
        JsonNode made = lot.farm().connection.send("POST", "lots", order);
        made.path("warnings").forEach(warning -> console.warn(serials + ": " + warning.asText()));
        console.result(made, () -> {
            List<JsonNode> cells = lot.cells();
            return "Lot " + lot.name() + " has " + cells.size() + " cells, from "
                    + cells.get(0).path("serial").asText() + " to "
                    + cells.get(cells.size() - 1).path("serial").asText() + ". Screen them with 'cellfarm lot scan'.";
        });
    }

    /** One byte more than the limit, so that the farm's message names it. */
    private byte[] serialBytes() {
        try (InputStream in = Files.newInputStream(serials)) {
            return in.readNBytes(SerialFile.MOST_BYTES + 1);
        } catch (IOException e) {
            throw new BadInputException(
                    serials.toString(),
                    0,
                    Files.exists(serials)
                            ? "cannot read it; name a file that you may read"
                            : "there is no such file; check its name and folder");
        }
    }
}
