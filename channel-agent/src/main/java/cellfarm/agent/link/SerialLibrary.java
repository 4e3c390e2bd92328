package cellfarm.agent.link;

import com.fazecast.jSerialComm.SerialPort;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/**
 * Loads jSerialComm's native code. Left alone, it unpacks to one well-known temporary folder for all users, where it
 * loads whatever it finds and deletes the rest, so each process is given a private folder instead.
 */
final class SerialLibrary {
    private static final String FOLDER_PROPERTY = "fazecast.jSerialComm.appid";

    private static boolean isLoaded;

    private SerialLibrary() {}

    static synchronized void load() throws IOException {
        if (isLoaded) {
            return;
        }
        Path folder = Files.createTempDirectory("cellfarm-serial-");
        try {
            // The property is a path below <tmp>/jSerialComm, or below ~/.jSerialComm if <tmp> forbids running code.
            System.setProperty(FOLDER_PROPERTY, ".." + File.separator + folder.getFileName());
            SerialPort.addShutdownHook(LastActions.newHook());
            isLoaded = true;
        } catch (LinkageError e) {
            throw new IOException(
                    "the serial port library cannot be loaded; set JAVA_OPTS=-Djava.io.tmpdir=FOLDER to a writable"
                            + " folder that is not mounted noexec",
                    e);
        } finally {
            deleteIfPossible(folder.toFile());
            deleteIfPossible(new File(
                    System.getProperty("user.home"), folder.getFileName().toString()));
        }
    }

    /** Loaded code needs its file no more, except on Windows, which refuses. */
    private static void deleteIfPossible(File file) {
        for (File child : Objects.requireNonNullElse(file.listFiles(), new File[0])) {
            deleteIfPossible(child);
        }
        file.delete();
    }
}
