package cellfarm.agent.link;

import cellfarm.core.link.ByteLink;
import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A serial port at 8N1 without flow control. The library times reads only in tenths of a second, so a thread of this
 * link does the reading and hands the bytes over.
 */
final class SerialLink implements ByteLink {
    private static final int POLL_MILLIS = 100;
    private static final int QUEUED_READS = 4096;
    private static final int BITS_PER_BYTE = 10;
    /** Closing discards what is still on its way, and the last thing written is usually a halt. */
    private static final long LINGER_MILLIS = 50;

    private static final boolean IS_WINDOWS = File.separatorChar == '\\';

    private final SerialPort port;
    private final String name;
    private final BlockingQueue<ByteBuffer> arrived = new LinkedBlockingQueue<>(QUEUED_READS);
    private final Thread reader;
    private ByteBuffer unread = ByteBuffer.allocate(0);
    private volatile boolean isClosed;
    private volatile boolean isGone;

    private SerialLink(SerialPort port, String device) {
        this.port = port;
        name = "serial port " + device;
        reader = WriteDeadline.daemon("read " + device, this::readUntilGone);
    }

    static SerialLink open(String device, int baud) throws IOException {
        // Given a path that does not exist, the library would open whatever has the same last name in /dev.
        String path = IS_WINDOWS ? device : usablePath(device);
        SerialLibrary.load();
        SerialPort port;
        try {
            port = SerialPort.getCommPort(path);
        } catch (SerialPortInvalidPortException e) {
            throw missing(device);
        }
        port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
        port.setComPortTimeouts(
                SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, POLL_MILLIS, 0);
        if (!port.openPort(0)) {
            throw refused(device, baud, port.getLastErrorCode());
        }
        SerialLink link = new SerialLink(port, device);
        link.reader.start();
        return link;
    }

    @Override
    public int read(byte[] into, long timeoutMicros) throws IOException {
        int count = 0;
        while (count < into.length && (unread.hasRemaining() || takeNext(count == 0 ? timeoutMicros : 0))) {
            int part = Math.min(into.length - count, unread.remaining());
            unread.get(into, count, part);
            count += part;
        }
        if (count == 0 && isGone && arrived.isEmpty()) {
            throw new IOException(name + " is gone; check the instrument's cable and power");
        }
        return count;
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        long onTheWireMillis = 1000L * BITS_PER_BYTE * bytes.length / port.getBaudRate();
        WriteDeadline.enforce(this, name, WriteDeadline.PATIENCE_MILLIS + onTheWireMillis, () -> {
            if (isClosed || (bytes.length > 0 && port.writeBytes(bytes, bytes.length) != bytes.length)) {
                throw new IOException("error " + port.getLastErrorCode());
            }
        });
    }

    @Override
    public String identity() {
        String serialNumber = port.getSerialNumber();
        return serialNumber == null || serialNumber.equalsIgnoreCase("unknown") ? "" : serialNumber;
    }

    @Override
    public void close() {
        isClosed = true;
        try {
            Thread.sleep(LINGER_MILLIS);
            // A read still under way could land on the next file to get this port's descriptor.
            reader.join(10L * POLL_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            port.closePort();
        }
    }

    private boolean takeNext(long timeoutMicros) throws IOException {
        try {
            ByteBuffer next =
                    isGone || timeoutMicros == 0 ? arrived.poll() : arrived.poll(timeoutMicros, TimeUnit.MICROSECONDS);
            if (next != null) {
                unread = next;
            }
            return unread.hasRemaining();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while reading " + name);
        }
    }

    private void readUntilGone() {
        byte[] buffer = new byte[LineReader.READ_BYTES];
        int count = 0;
        while (count >= 0 && !isClosed) {
            if (arrived.remainingCapacity() == 0) {
                LockSupport.parkNanos(1_000_000);
                continue;
            }
            count = port.readBytes(buffer, buffer.length);
            if (count > 0) {
                arrived.add(ByteBuffer.wrap(Arrays.copyOf(buffer, count)));
            }
        }
        isGone = true;
        // Wakes a caller that waits. If the queue is full, none does.
        arrived.offer(ByteBuffer.allocate(0));
    }

    private static String usablePath(String device) throws IOException {
        Path path = Path.of(device);
        if (!Files.exists(path)) {
            throw missing(device);
        }
        if (Files.isRegularFile(path) || Files.isDirectory(path)) {
            throw notAPort(device);
        }
        if (!Files.isReadable(path) || !Files.isWritable(path)) {
            throw forbidden(device);
        }
        return path.toRealPath().toString();
    }

    /** The numbers are errno's. The library reports a port that this process holds as 0 or as missing. */
    private static IOException refused(String device, int baud, int errorCode) {
        return switch (errorCode) {
            case 1, 13 -> forbidden(device);
            case 25 -> notAPort(device);
            case 0, 2, 11, 16, 35 ->
                new PortInUseException("serial port " + device
                        + " is in use; close the other program, or see whether two channels name the same port");
            default ->
                new IOException("serial port " + device + " does not open at " + baud + " baud (system error "
                        + errorCode + "); check the cable and the baud rate");
        };
    }

    private static IOException missing(String device) {
        return new IOException("serial port " + device
                + " does not exist; plug the instrument in, or correct the name (ls /dev/serial/by-id lists them)");
    }

    private static IOException notAPort(String device) {
        return new IOException(device + " is not a serial port; correct the name (ls /dev/serial/by-id lists them)");
    }

    private static IOException forbidden(String device) {
        return new IOException("no permission to use serial port " + device
                + "; add this user to the device's group (usually dialout) and log in again");
    }
}
