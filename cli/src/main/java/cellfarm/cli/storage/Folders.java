package cellfarm.cli.storage;

import cellfarm.core.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Folders that people name for files to go into. */
final class Folders {
    private Folders() {}

    /** Makes the folder, but not its parent: a missing one is often a disk that is not mounted. */
    static Path writable(Path folder) {
        Path whole = folder.toAbsolutePath().normalize();
        try {
            if (!Files.isDirectory(whole)) {
                Files.createDirectory(whole);
            }
            Files.delete(Files.createTempFile(whole, "cellfarm-", ".partial"));
            return whole;
        } catch (IOException e) {
            throw new BadInputException(
                    folder.toString(),
                    0,
                    "cannot write in this folder; check that its parent exists, that its disk is mounted, and its permissions");
        }
    }
}
