package cellfarm.cli.client;

import cellfarm.cli.regime.CellTypeFiles;
import cellfarm.cli.terminal.UserFiles;
import java.nio.file.Path;

/** Tells a user's file from the name of something that the farm already has. */
final class NameOrFile {
    private NameOrFile() {}

    /** The name of a cell type, which is first given to the farm if it is a file. */
    static String cellType(FarmClient client, Path argument) {
        return CellTypeFiles.isFile(argument)
                ? client.addCellType(argument.toString(), UserFiles.readText(argument))
                : argument.toString();
    }
}
