package cellfarm.orchestrator.chamber;

import com.fazecast.jSerialComm.SerialPort;
import com.ghgande.j2mod.modbus.Modbus;
import com.ghgande.j2mod.modbus.ModbusException;
import com.ghgande.j2mod.modbus.ModbusSlaveException;
import com.ghgande.j2mod.modbus.facade.AbstractModbusMaster;
import com.ghgande.j2mod.modbus.facade.ModbusSerialMaster;
import com.ghgande.j2mod.modbus.facade.ModbusTCPMaster;
import com.ghgande.j2mod.modbus.procimg.Register;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import com.ghgande.j2mod.modbus.util.SerialParameters;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** One unit's holding registers, with failures in plain words. */
final class ModbusLine implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 2000;
    private static final String LIBRARY_FOLDER = "fazecast.jSerialComm.appid";

    private final AbstractModbusMaster master;
    private final int unit;

    private ModbusLine(AbstractModbusMaster master, int unit) {
        this.master = master;
        this.unit = unit;
    }

    static ModbusLine open(ModbusAddress address) throws IOException {
        boolean serial = address.transport() == ModbusAddress.Transport.RTU;
        AbstractModbusMaster master = serial
                ? serialMaster(address)
                : new ModbusTCPMaster(
                        address.place(),
                        address.port(),
                        TIMEOUT_MILLIS,
                        false,
                        address.transport() == ModbusAddress.Transport.RTU_OVER_TCP);
        try {
            master.connect();
        } catch (Exception e) {
            master.disconnect();
            throw new IOException(
                    serial
                            ? "its serial port does not open; it is in use, or this user may not use it"
                            : "its controller takes no connection; check the address, the network and the power",
                    e);
        }
        // The next visit is the retry.
        master.setRetries(1);
        return new ModbusLine(master, address.unit());
    }

    /** Signed. */
    int read(int register) throws IOException {
        try {
            Register[] values = master.readMultipleRegisters(unit, register, 1);
            if (values.length != 1) {
                throw new IOException("its controller's answer is garbled");
            }
            return values[0].toShort();
        } catch (ModbusException | RuntimeException e) {
            throw explain(e, "to read register " + register + "; an F4T must be set to the F4's data map");
        }
    }

    void write(int register, short value) throws IOException {
        try {
            master.writeSingleRegister(unit, register, new SimpleRegister(value));
        } catch (ModbusException | RuntimeException e) {
            throw explain(e, "the set point; check its own limits, and that it runs no profile");
        }
    }

    @Override
    public void close() {
        master.disconnect();
    }

    private IOException explain(Exception failure, String refused) {
        return new IOException(
                failure instanceof ModbusSlaveException
                        ? "its controller refuses " + refused
                        : "its controller does not answer as unit " + unit
                                + "; check the cable, the power and the address",
                failure);
    }

    private static AbstractModbusMaster serialMaster(ModbusAddress address) throws IOException {
        String device = address.place();
        if (device.startsWith("/")) {
            // Given a path that does not exist, the library would open whatever has the same last name in /dev.
            Path path = Path.of(device);
            if (!Files.exists(path) || Files.isRegularFile(path) || Files.isDirectory(path)) {
                throw new IOException("its serial port does not exist; plug it in, or correct the address");
            }
            device = path.toRealPath().toString();
        }
        loadSerialLibrary();
        SerialParameters parameters = new SerialParameters();
        parameters.setPortName(device);
        parameters.setBaudRate(address.baud());
        parameters.setEncoding(Modbus.SERIAL_ENCODING_RTU);
        return new ModbusSerialMaster(parameters, TIMEOUT_MILLIS);
    }

    /**
     * Unless an agent in this process has: from a private folder, not the one that all users may write to. The agent has
     * its own code for this, as the two share only the core, which touches no disk.
     */
    private static synchronized void loadSerialLibrary() throws IOException {
        if (System.getProperty(LIBRARY_FOLDER) != null) {
            return;
        }
        Path folder = Files.createTempDirectory("cellfarm-modbus-");
        System.setProperty(LIBRARY_FOLDER, ".." + File.separator + folder.getFileName());
        try {
            SerialPort.getCommPorts();
        } catch (LinkageError e) {
            throw new IOException("the serial port library cannot be loaded from the temporary folder", e);
        } finally {
            try (Stream<Path> unpacked = Files.walk(folder)) {
                unpacked.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            }
        }
    }
}
