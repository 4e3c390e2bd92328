package cellfarm.cli.bench;

import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.simulator.bench.SimulatedBench;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.locks.LockSupport;

/** A simulated amplifier on the host's clock. Like a USB serial port, it hands its lines over a few milliseconds at a time. */
final class PacedLink implements ByteLink {
    /** Room for the longest line that the unit sends. */
    private static final int LINE_BYTES = 256;

    private final SimulatedBench bench;
    private final ByteLink unit;
    private final long burstMicros;
    private final long originMicros;
    private final byte[] line = new byte[LINE_BYTES];
    private final LongAccumulator lagMicros;

    /** The accumulator hears how far behind the reader is at each read. */
    PacedLink(SimulatedBench bench, long burstMicros, LongAccumulator lagMicros) throws IOException {
        this.bench = bench;
        this.burstMicros = burstMicros;
        this.lagMicros = lagMicros;
        unit = bench.link(0).open();
        originMicros = Clock.SYSTEM.monotonicMicros() - bench.clock().monotonicMicros();
    }

    @Override
    public int read(byte[] into, long timeoutMicros) throws IOException {
        long nowMicros = elapsedMicros();
        long deadlineMicros = nowMicros + timeoutMicros;
        if (bench.isOutputOn()) {
            lagMicros.accumulate(nowMicros - bench.nextEventMicros());
        }
        while (true) {
            long dueMicros = nowMicros - nowMicros % burstMicros;
            int count = 0;
            for (int part = 1; part > 0 && count + LINE_BYTES <= into.length; count += part) {
                part = unit.read(line, Math.max(0, dueMicros - bench.clock().monotonicMicros()));
                System.arraycopy(line, 0, into, count, part);
            }
            if (count > 0 || nowMicros >= deadlineMicros) {
                return count;
            }
            long nextMicros = Math.min(deadlineMicros, Math.max(dueMicros + burstMicros, bench.nextEventMicros()));
            LockSupport.parkNanos(1000 * (nextMicros - nowMicros));
            nowMicros = elapsedMicros();
        }
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        bench.advance(Duration.ofNanos(1000 * (elapsedMicros() - bench.clock().monotonicMicros())));
        unit.write(bytes);
    }

    @Override
    public void close() {
        unit.close();
    }

    private long elapsedMicros() {
        return Clock.SYSTEM.monotonicMicros() - originMicros;
    }
}
