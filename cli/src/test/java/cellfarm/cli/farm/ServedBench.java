package cellfarm.cli.farm;

import cellfarm.core.cell.CellTypes;
import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.simulator.bench.SimulatedBench;
import cellfarm.simulator.bench.SimulatedRack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;

/** A bench that plays in real time on a serial device, where the test can still look at it. */
final class ServedBench implements AutoCloseable {
    final SimulatedBench bench = SimulatedRack.bench(
            CellTypes.builtIn("nmc-20ah").orElseThrow(), 0, 1, Instant.now(), Double.POSITIVE_INFINITY);
    private final ByteLink port;
    private final CompletableFuture<Void> serving;
    private volatile boolean closed;

    ServedBench(String device) throws IOException {
        port = cellfarm.agent.link.Links.opener(device, 115_200).open();
        ByteLink unit = bench.link(0).open();
        serving = CompletableFuture.runAsync(() -> serve(unit), task -> new Thread(task).start());
    }

    private void serve(ByteLink unit) {
        long originMicros = Clock.SYSTEM.monotonicMicros();
        byte[] commands = new byte[4096];
        byte[] said = new byte[4096];
        try {
            while (!closed) {
                int count = port.read(commands, 2000);
                long dueMicros = Clock.SYSTEM.monotonicMicros() - originMicros;
                do {
                    port.write(Arrays.copyOf(
                            said,
                            unit.read(
                                    said, Math.max(0, dueMicros - bench.clock().monotonicMicros()))));
                } while (bench.clock().monotonicMicros() < dueMicros);
                unit.write(Arrays.copyOf(commands, count));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        closed = true;
        try (port) {
            serving.join();
        }
    }
}
