package cellfarm.agent.link;

import cellfarm.core.link.SerialNativeCode;
import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;

/** Loads jSerialComm, and has it run the last actions before it closes the ports at shutdown. */
final class SerialLibrary {
    private static boolean isLoaded;

    private SerialLibrary() {}

    static synchronized void load() throws IOException {
        if (!isLoaded) {
            SerialNativeCode.loadThrough(() -> SerialPort.addShutdownHook(LastActions.newHook()));
            isLoaded = true;
        }
    }
}
