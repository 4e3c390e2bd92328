package cellfarm.cli.simulator;

import cellfarm.core.link.Clock;
import cellfarm.core.testing.Eventually;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.sourcemeter.SourceMeterBench;
import java.io.IOException;

/** One simulated instrument, served as {@code cellfarm simulator} does, with its bench in the test's hands. */
public final class ServedUnit implements AutoCloseable {
    private final Port port;
    private final Thread thread;

    private ServedUnit(Served bench, Port port, double speed) throws IOException {
        this.port = port;
        thread = new Thread(new ChannelServer(bench, port, speed, Clock.SYSTEM));
        thread.start();
    }

    public static ServedUnit overTcp(SourceMeterBench bench, double speed) throws IOException {
        return new ServedUnit(Served.of(bench), new TcpPort(0), speed);
    }

    public static ServedUnit overTcp(SimulatedBench bench, double speed) throws IOException {
        return new ServedUnit(Served.of(bench), new TcpPort(0), speed);
    }

    public static ServedUnit on(String device, SourceMeterBench bench) throws IOException {
        return new ServedUnit(Served.of(bench), new DevicePort(device), 1);
    }

    public static ServedUnit on(String device, SimulatedBench bench) throws IOException {
        return new ServedUnit(Served.of(bench), new DevicePort(device), 1);
    }

    public String address() {
        return port.address();
    }

    @Override
    public void close() {
        thread.interrupt();
        Eventually.until("the unit is no longer served", () -> !thread.isAlive());
        port.close();
    }
}
