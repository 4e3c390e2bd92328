package cellfarm.cli.regime;

import cellfarm.cli.terminal.UserFiles;
import cellfarm.core.cell.CellType;
import cellfarm.core.cell.CellTypes;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.Suggestions;
import java.nio.file.Files;
import java.nio.file.Path;

/** Finds a cell type without a farm. */
public final class CellTypeFiles {
    private CellTypeFiles() {}

    public static CellType load(Path nameOrFile) {
        String name = nameOrFile.toString();
        if (isFile(nameOrFile)) {
            return CellTypes.parse(name, UserFiles.readText(nameOrFile));
        }
        return CellTypes.builtIn(name)
                .orElseThrow(() -> new BadInputException("'" + name + "' is neither a file nor a built-in cell type."
                        + Suggestions.didYouMeanOrList(name, CellTypes.builtInNames())));
    }

    /** Also true of a file that is missing, so that the message speaks of a file. */
    public static boolean isFile(Path argument) {
        return Files.isRegularFile(argument)
                || argument.getParent() != null
                || argument.toString().matches("(?i).*\\.(ya?ml|json|txt)");
    }
}
