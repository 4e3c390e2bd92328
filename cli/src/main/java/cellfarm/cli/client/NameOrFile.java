package cellfarm.cli.client;

import cellfarm.cli.terminal.UserFiles;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tells a user's file from the name of something that the farm already has. */
final class NameOrFile {
    private NameOrFile() {}

    /** Also true of a file that is missing, so that the message speaks of a file. */
    static boolean isFile(Path argument) {
        return Files.isRegularFile(argument)
                || argument.getParent() != null
                || argument.toString().matches("(?i).*\\.(ya?ml|json|txt)");
    }

    /** The name of a cell type, which is first given to the farm if it is a file. */
    static String cellType(FarmClient client, Path argument) {
        return isFile(argument)
                ? client.addCellType(argument.toString(), UserFiles.readText(argument))
                : argument.toString();
    }
}
