package cellfarm.simulator.bench;

import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.core.link.LinkOpener;
import cellfarm.simulator.amplifier.AmplifierGroup;
import cellfarm.simulator.amplifier.HardwareFault;
import cellfarm.simulator.cell.SimulatedCell;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * One cell with amplifiers in parallel on it, counted from 0. Simulated time passes only while a link waits in
 * {@code read}, and only until that link has a line, so a host reacts to each sample before the next exists and gets
 * the same bytes at any speed. Any thread may call any method.
 */
public final class SimulatedBench {
    private static final long LONGEST_READ_MICROS = TimeUnit.DAYS.toMicros(365);
    /** Shorter waits add up until they are worth a sleep. */
    private static final long SHORTEST_SLEEP_MICROS = 500;

    private static final long LONGEST_SLEEP_MICROS = 20_000;

    private final Object lock = new Object();
    private volatile SimulatedCell cell;
    private final List<Cable> cables;
    private final AmplifierGroup group;
    private final Pace pace;
    private final Clock clock;
    private final long seed;
    private volatile Instant origin;

    /** Makes a bench that runs at most {@code speed} times as fast as the wall clock; infinity never sleeps. */
    public SimulatedBench(SimulatedCell cell, int units, long seed, Instant start, double speed) {
        if (units < 1 || !(speed > 0)) {
            throw new IllegalArgumentException("a bench needs a unit and a speed above 0");
        }
        this.cell = cell;
        this.seed = seed;
        origin = start;
        cables = Stream.generate(Cable::new).limit(units).toList();
        group = new AmplifierGroup(cell, cables, seed);
        pace = new Pace(speed, Clock.SYSTEM);
        clock = new Clock() {
            @Override
            public long monotonicMicros() {
                synchronized (lock) {
                    return group.nowMicros();
                }
            }

            @Override
            public Instant now() {
                return origin.plus(monotonicMicros(), ChronoUnit.MICROS);
            }
        };
    }

    public SimulatedCell cell() {
        return cell;
    }

    /**
     * Puts another cell in the holder and returns the one that was there. Time passes only for the cell on a bench, so
     * whoever shelves one rests it with {@code advanceAtCurrent(0, …)}.
     */
    public SimulatedCell swap(SimulatedCell other) {
        synchronized (lock) {
            SimulatedCell taken = cell;
            cell = other;
            group.connect(other);
            return taken;
        }
    }

    /** Simulated time, which starts at 0. */
    public Clock clock() {
        return clock;
    }

    /** The way to a unit. It has one link at a time: opening another ends the last. */
    public LinkOpener link(int unit) {
        Cable cable = cables.get(unit);
        return () -> {
            synchronized (lock) {
                if (cable.isUnplugged()) {
                    throw new IOException("simulated unit " + unit + " is unplugged; plug it in again");
                }
                Link link = new Link(unit, cable);
                cable.handTo(link);
                return link;
            }
        };
    }

    /** Whether any unit drives the cell, be it with a current of zero. */
    public boolean isOutputOn() {
        synchronized (lock) {
            return group.isOutputOn();
        }
    }

    /** When a unit next has something planned, on {@link #clock}; {@code Long.MAX_VALUE} while all wait. */
    public long nextEventMicros() {
        synchronized (lock) {
            return group.nextEventMicros();
        }
    }

    /** Lets time pass at once with nobody reading, as when the host is away. Open links keep what their units say. */
    public void advance(Duration duration) {
        synchronized (lock) {
            long untilMicros = group.nowMicros() + TimeUnit.MICROSECONDS.convert(duration);
            while (group.nowMicros() < untilMicros) {
                group.stepTowards(untilMicros);
            }
        }
    }

    public void inject(int unit, UnitFault fault) {
        synchronized (lock) {
            cables.get(unit).inject(fault);
        }
    }

    public void inject(int unit, HardwareFault fault) {
        synchronized (lock) {
            group.inject(unit, fault);
        }
    }

    /** Sets the wall time of a bench that carries on from a saved one. */
    public void setNow(Instant now) {
        synchronized (lock) {
            origin = now.minus(group.nowMicros(), ChronoUnit.MICROS);
        }
    }

    /** Ends all of a unit's faults. */
    public void repair(int unit) {
        synchronized (lock) {
            cables.get(unit).repair();
            group.repair(unit);
        }
    }

    private final class Link implements ByteLink {
        private final int unit;
        private final Cable cable;

        Link(int unit, Cable cable) {
            this.unit = unit;
            this.cable = cable;
        }

        @Override
        public int read(byte[] into, long timeoutMicros) throws IOException {
            long waitMicros;
            int count;
            synchronized (lock) {
                requireOpen();
                long startMicros = group.nowMicros();
                long untilMicros = startMicros + Math.min(timeoutMicros, LONGEST_READ_MICROS);
                while (cable.isEmpty() && group.nowMicros() < untilMicros) {
                    group.stepTowards(untilMicros);
                }
                count = cable.take(into);
                waitMicros = pace.waitMicros(group.nowMicros() - startMicros);
            }
            if (waitMicros >= SHORTEST_SLEEP_MICROS) {
                sleep(waitMicros);
            }
            return count;
        }

        @Override
        public void write(byte[] bytes) throws IOException {
            synchronized (lock) {
                requireOpen();
                group.receive(unit, bytes);
            }
        }

        @Override
        public String identity() {
            return "simulated-" + Long.toHexString(seed) + "-" + unit;
        }

        @Override
        public void close() {
            synchronized (lock) {
                if (cable.isHeldBy(this)) {
                    cable.handTo(null);
                }
            }
        }

        /** Sleeps in short spells, so that closing the link or an interrupt ends it. */
        private void sleep(long micros) {
            long untilMicros = Clock.SYSTEM.monotonicMicros() + micros;
            long leftMicros = micros;
            while (leftMicros > 0 && isOpen() && !Thread.currentThread().isInterrupted()) {
                LockSupport.parkNanos(1000 * Math.min(leftMicros, LONGEST_SLEEP_MICROS));
                leftMicros = untilMicros - Clock.SYSTEM.monotonicMicros();
            }
        }

        private boolean isOpen() {
            synchronized (lock) {
                return cable.isHeldBy(this);
            }
        }

        private void requireOpen() throws IOException {
            if (!cable.isHeldBy(this)) {
                throw new IOException(
                        "simulated unit " + unit + (cable.isUnplugged() ? " is unplugged" : ": the link is closed"));
            }
        }
    }
}
