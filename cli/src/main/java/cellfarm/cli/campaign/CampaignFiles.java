package cellfarm.cli.campaign;

import static java.util.Objects.requireNonNull;

import cellfarm.cli.client.FarmClient;
import cellfarm.cli.terminal.UserFiles;
import cellfarm.core.campaign.CampaignReader;
import cellfarm.core.campaign.CampaignSource;
import cellfarm.core.campaign.ExampleCampaigns;
import cellfarm.core.cell.CellType;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** Loads campaign files, and saves reports. */
final class CampaignFiles {
    private static final int MAX_INCLUDED_MIB = 8;

    private CampaignFiles() {}

    /** The campaign in a file with all that it names, or else the example of that name. */
    static CampaignSource load(Path file, Function<String, Optional<CellType>> types) {
        Optional<CampaignSource> example =
                ExampleCampaigns.find(file.toString()).filter(unused -> !Files.isRegularFile(file));
        return example.orElseGet(() ->
                CampaignReader.gather(file.toString(), UserFiles.readText(file), name -> beside(file, name), types));
    }

    /** The form follows from the file's extension. */
    static void saveReport(FarmClient client, long id, Path file) {
        String extension = file.toString().toLowerCase(Locale.ROOT).replaceFirst("(?s).*\\.", "");
        if (!List.of("html", "xlsx").contains(extension) || (Files.exists(file) && !Files.isRegularFile(file))) {
            throw new BadInputException(file + " cannot take a report; name a file that ends in .html or .xlsx");
        }
        Path part = file.resolveSibling(".cellfarm-" + java.util.UUID.randomUUID() + ".part");
        try (InputStream report = client.connection.open("GET", "campaigns/" + id + "/report." + extension, null)) {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            Files.copy(report, part);
            Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new ExplainedException(
                    "cannot write " + file + "; choose a folder that you may write to and that has room", e);
        } finally {
            part.toFile().delete();
        }
    }

    private static Optional<String> beside(Path file, String name) {
        try {
            return Optional.of(file.resolveSibling(name))
                    .filter(Files::isRegularFile)
                    .map(found -> UserFiles.readText(found, MAX_INCLUDED_MIB));
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }
}
