package cellfarm.simulator.chamber;

import cellfarm.core.input.ExplainedException;
import cellfarm.core.link.Clock;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.function.DoubleConsumer;

/** A {@link SimulatedF4} on a loopback port. Like a small gateway, it serves one connection at a time. */
public final class SimulatedChamber implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int IDLE_MILLIS = 10_000;
    private static final int BACKLOG = 16;

    private final SimulatedF4 controller;
    private final ServerSocket server;
    private final boolean rtu;

    private SimulatedChamber(SimulatedF4 controller, ServerSocket server, boolean rtu) {
        this.controller = controller;
        this.server = server;
        this.rtu = rtu;
    }

    /** Modbus TCP on any free port. */
    public static SimulatedChamber start(Clock calendar, double startC) {
        return start(new SimulatedF4(calendar, startC), 0, false);
    }

    /** With {@code rtu}, it frames as a serial device server does. */
    public static SimulatedChamber start(SimulatedF4 controller, int port, boolean rtu) {
        try {
            SimulatedChamber chamber = new SimulatedChamber(
                    controller, new ServerSocket(port, BACKLOG, InetAddress.getAllByName(HOST)[0]), rtu);
            Thread thread = new Thread(chamber::serve, "simulated chamber");
            thread.setDaemon(true);
            thread.start();
            return chamber;
        } catch (IOException | IllegalArgumentException e) {
            throw new ExplainedException(
                    "cannot listen on port " + port + " (" + e.getMessage() + "); choose another", e);
        }
    }

    public String address() {
        return (rtu ? "rtu+tcp://" : "tcp://") + HOST + ":" + server.getLocalPort();
    }

    public SimulatedF4 controller() {
        return controller;
    }

    /** The ambient temperature of the cells in it. */
    public double temperatureC() {
        return controller.temperatureC();
    }

    /** See {@link SimulatedF4#onChange}. */
    public void onChange(DoubleConsumer listener) {
        controller.onChange(listener);
    }

    @Override
    public void close() {
        try {
            server.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void serve() {
        while (!server.isClosed()) {
            try (Socket socket = server.accept()) {
                socket.setSoTimeout(IDLE_MILLIS);
                socket.setTcpNoDelay(true);
                DataInputStream in = new DataInputStream(socket.getInputStream());
                RtuBus bus = new RtuBus(Map.of(1, controller));
                while (!server.isClosed()) {
                    socket.getOutputStream().write(rtu ? bus.take(in.readByte()) : answerFrame(in));
                }
            } catch (IOException hungUp) {
                // Every conversation ends so.
            }
        }
    }

    /** A Modbus TCP frame is a transaction, a protocol, a length, a unit and the request. */
    private byte[] answerFrame(DataInputStream in) throws IOException {
        int transactionAndProtocol = in.readInt();
        int length = in.readUnsignedShort();
        byte unit = in.readByte();
        byte[] answer = controller.answer(in.readNBytes(Math.max(0, length - 1)));
        return answer.length == 0
                ? answer
                : ByteBuffer.allocate(7 + answer.length)
                        .putInt(transactionAndProtocol)
                        .putShort((short) (answer.length + 1))
                        .put(unit)
                        .put(answer)
                        .array();
    }
}
