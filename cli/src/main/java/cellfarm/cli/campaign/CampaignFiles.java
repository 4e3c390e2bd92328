package cellfarm.cli.campaign;

import cellfarm.cli.terminal.UserFiles;
import cellfarm.core.campaign.CampaignReader;
import cellfarm.core.campaign.CampaignSource;
import cellfarm.core.campaign.ExampleCampaigns;
import cellfarm.core.cell.CellType;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/** Loads campaign files. */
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
