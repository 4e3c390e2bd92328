package cellfarm.cli.terminal;

import cellfarm.core.input.BadInputException;
import cellfarm.core.input.TextDecoding;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads the small text files that people write: regimes, racks and cell types. */
public final class UserFiles {
    private UserFiles() {}

    /** The text, in whatever encoding it was saved, or a {@link BadInputException} that names the file. */
    public static String readText(Path file) {
        return readText(file, 1);
    }

    /** The same, for a file of up to so many MiB. */
    public static String readText(Path file, int maxMib) {
        int maxBytes = maxMib << 20;
        String name = file.toString();
        if (Files.isDirectory(file)) {
            throw new BadInputException(name, 0, "this is a folder; name a file in it");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(maxBytes + 1);
            if (bytes.length > maxBytes) {
                throw new BadInputException(
                        name, 0, "the file is larger than the limit of " + maxMib + " MiB; is it the right one?");
            }
            return TextDecoding.decodeWords(bytes, name);
        } catch (NoSuchFileException e) {
            throw new BadInputException(name, 0, "there is no such file; check its name and folder");
        } catch (AccessDeniedException e) {
            throw new BadInputException(name, 0, "you may not read this file; check its permissions");
        } catch (IOException e) {
            throw new BadInputException(name, 0, "cannot read the file: " + e.getMessage());
        }
    }
}
