package cellfarm.cli.farm;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The {@code --data} option of a lasting role. */
public final class DataOption {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where the database, journals and tokens are kept (default: ./cellfarm-data).")
    private Path root = Path.of(DataFolder.DEFAULT);

    DataFolder open() {
        return DataFolder.open(root);
    }
}
