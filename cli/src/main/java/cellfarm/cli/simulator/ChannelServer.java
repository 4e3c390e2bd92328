package cellfarm.cli.simulator;

import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Plays one bench by the host's clock, client or no client, until its thread is interrupted. */
final class ChannelServer implements Runnable {
    // A USB serial port also hands its lines over a few milliseconds at a time. A command ends a wait at once.
    private static final long SHORTEST_WAIT_MICROS = 2000;
    private static final long LONGEST_WAIT_MICROS = 50_000;
    private static final long LOOK_FOR_OTHERS_MICROS = 200_000;
    /** An accelerated unit looks for commands after so much output, about 100 lines. */
    private static final int BATCH_BYTES = 4096;

    private final Served bench;
    private final Port port;
    private final double speed;
    private final Clock wall;
    private final ByteLink unit;
    private final byte[] commands = new byte[16 << 10];
    private final byte[] said = new byte[BATCH_BYTES];
    private final ByteArrayOutputStream unsent = new ByteArrayOutputStream();
    private @Nullable ByteLink client;
    private long originMicros;
    private long lookedForOthersMicros;

    /** Takes over a new bench that never sleeps by itself. */
    ChannelServer(Served bench, Port port, double speed, Clock wall) throws IOException {
        this.bench = bench;
        this.port = port;
        this.speed = speed;
        this.wall = wall;
        unit = bench.link().open();
        originMicros = wall.monotonicMicros();
        lookedForOthersMicros = originMicros;
    }

    @Override
    public void run() {
        try {
            while (!Thread.currentThread().isInterrupted()) {
                serveOnce();
            }
        } catch (IOException e) {
            throw new UncheckedIOException("the bench's own link failed", e);
        } finally {
            hangUp();
        }
    }

    void serveOnce() throws IOException {
        if (client == null) {
            ByteLink newcomer = port.awaitClient(waitMicros());
            catchUp();
            client = newcomer;
            return;
        }
        int count = 0;
        try {
            count = client.read(commands, waitMicros());
        } catch (IOException gone) {
            hangUp();
        }
        catchUp();
        if (count > 0) {
            unit.write(Arrays.copyOf(commands, count));
            for (int echoed = unit.read(said, 0); echoed > 0; echoed = unit.read(said, 0)) {
                unsent.write(said, 0, echoed);
            }
            awaitUnit();
            send();
        }
        if (client != null && wall.monotonicMicros() - lookedForOthersMicros > LOOK_FOR_OTHERS_MICROS) {
            port.turnAwayOthers();
            lookedForOthersMicros = wall.monotonicMicros();
        }
    }

    /** A unit that took time over a command answers no sooner. */
    private void awaitUnit() {
        long aheadMicros = (long) (bench.clock().monotonicMicros() / speed) - (wall.monotonicMicros() - originMicros);
        if (aheadMicros > 0) {
            LockSupport.parkNanos(1000 * aheadMicros);
        }
    }

    private long waitMicros() {
        double untilEventMicros = bench.nextEventMicros().getAsLong() / speed - (wall.monotonicMicros() - originMicros);
        if (untilEventMicros < -SHORTEST_WAIT_MICROS) {
            return 1;
        }
        return (long) Math.max(SHORTEST_WAIT_MICROS, Math.min(LONGEST_WAIT_MICROS, untilEventMicros));
    }

    /** Real time is always made up in full. An accelerated unit that cannot keep up runs slower instead. */
    private void catchUp() throws IOException {
        long dueMicros = (long) ((wall.monotonicMicros() - originMicros) * speed);
        long behindMicros = dueMicros - bench.clock().monotonicMicros();
        while (behindMicros > 0) {
            unsent.write(said, 0, unit.read(said, behindMicros));
            behindMicros = dueMicros - bench.clock().monotonicMicros();
            if (unsent.size() >= BATCH_BYTES) {
                send();
                if (speed > 1) {
                    originMicros += Math.max(0, (long) (behindMicros / speed) - LONGEST_WAIT_MICROS);
                    return;
                }
            }
        }
        send();
    }

    private void send() {
        try {
            if (client != null && unsent.size() > 0) {
                client.write(unsent.toByteArray());
            }
        } catch (IOException gone) {
            hangUp();
        }
        unsent.reset();
    }

    private void hangUp() {
        if (client != null) {
            client.close();
            client = null;
        }
    }
}
