package cellfarm.cli.state;

import cellfarm.analysis.model.ModelFormat;
import cellfarm.cli.terminal.UserFiles;
import cellfarm.core.input.BadInputException;
import cellfarm.core.input.ExplainedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Reads and writes model files. */
public final class ModelFiles {
    private static final int MOST_MIB = 3;

    private ModelFiles() {}

    public static String text(Path file) {
        return UserFiles.readText(file, MOST_MIB);
    }

    static <T> T read(Path file, ModelFormat<T> format) {
        return format.read(file.toString(), text(file));
    }

    /** Refuses, before the work is done, a name that would replace anything but a model. */
    public static void requireWritable(Path file, ModelFormat<?> format) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(file)) {
            throw new BadInputException(file.toString(), 0, "--out must name a file in a folder that exists");
        }
        if (file.toFile().length() > 0 && (file.toFile().length() > MOST_MIB << 20 || !format.names(text(file)))) {
            throw new BadInputException(
                    file.toString(), 0, "this file exists and is no model of this kind; give --out another name");
        }
    }

    /** The file is replaced whole or not at all. */
    public static <T> void write(Path file, ModelFormat<T> format, T model) {
        Path part = file.resolveSibling(
                file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        try {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                Files.writeString(file, format.write(model) + "\n");
                return;
            }
            Files.writeString(part, format.write(model) + "\n");
            Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            part.toFile().delete();
            throw new ExplainedException("cannot write " + file + "; check the folder's permissions and free space", e);
        }
    }
}
