package cellfarm.simulator.sourcemeter;

import cellfarm.core.link.ByteLink;
import cellfarm.core.link.Clock;
import cellfarm.simulator.cell.SimulatedCell;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One cell on one source-measure unit, as after switching it on. Simulated time passes while its link waits in
 * {@code read}, and in {@code write} for as long as a serial line and the unit take over the message. Any thread may
 * call any method.
 */
public final class SourceMeterBench {
    public static final List<String> MODELS =
            Ranges.ALL.stream().map(Ranges::model).toList();

    /** At 57,600 baud. */
    private static final long CHARACTER_MICROS = 174;

    private static final int LONGEST_MESSAGE = 1024;
    private static final int MOST_UNREAD = 1 << 16;
    private static final long LONGEST_READ_MICROS = TimeUnit.DAYS.toMicros(365);

    private final SimulatedCell cell;
    private final Analogue analogue;
    private final Firmware firmware;
    private final Clock clock;
    private final StringBuilder incoming = new StringBuilder();
    private final StringBuilder unread = new StringBuilder();
    private @Nullable Link holder;

    public SourceMeterBench(SimulatedCell cell, String model, long seed, Instant start) {
        this.cell = cell;
        analogue = new Analogue(cell, seed);
        firmware = new Firmware(analogue, Ranges.of(model), Long.toString(1_000_000 + Math.floorMod(seed, 9_000_000)));
        clock = new Clock() {
            @Override
            public long monotonicMicros() {
                synchronized (SourceMeterBench.this) {
                    return analogue.nowMicros;
                }
            }

            @Override
            public Instant now() {
                return start.plus(monotonicMicros(), ChronoUnit.MICROS);
            }
        };
    }

    public SimulatedCell cell() {
        return cell;
    }

    /** Simulated time, which starts at 0. */
    public Clock clock() {
        return clock;
    }

    /** The unit has one link at a time: opening another ends the last. */
    public synchronized ByteLink open() throws IOException {
        if (analogue.faults.contains(MeterFault.UNPLUGGED)) {
            throw new IOException("the simulated unit is unplugged; plug it in again");
        }
        unread.setLength(0);
        holder = new Link();
        return holder;
    }

    public synchronized boolean isOutputOn() {
        return analogue.settings.isOn;
    }

    /** How often the output relay has closed, which wears it. */
    public synchronized long relayClosings() {
        return firmware.relayClosings();
    }

    /** Lets time pass at once with nobody reading, as when the host is away. */
    public synchronized void advance(Duration duration) {
        analogue.pass(TimeUnit.MICROSECONDS.convert(duration));
    }

    public synchronized void plant(MeterError error) {
        analogue.error = error;
    }

    public synchronized void inject(MeterFault fault) {
        analogue.faults.add(fault);
        analogue.settings.isOn &= fault != MeterFault.INTERLOCK_OPEN && fault != MeterFault.OVERHEATED;
        holder = fault == MeterFault.UNPLUGGED ? null : holder;
    }

    /** Ends all faults. */
    public synchronized void repair() {
        analogue.faults.clear();
    }

    /** Switches the unit off and on, which loses every setting. */
    public synchronized void restart() {
        analogue.settings = new Settings();
        analogue.stampOriginMicros = analogue.nowMicros;
        incoming.setLength(0);
        unread.setLength(0);
    }

    private void receive(char next) {
        if (next == 3) {
            incoming.setLength(0);
            unread.setLength(0);
        } else if (next == '\r' || next == '\n') {
            analogue.pass(CHARACTER_MICROS * (incoming.length() + 1));
            if (incoming.length() > LONGEST_MESSAGE) {
                firmware.parser.report(new ScpiError(-363, "Input buffer overrun"));
            } else {
                say(firmware.parser.obey(incoming.toString()));
            }
            incoming.setLength(0);
        } else if (incoming.length() <= LONGEST_MESSAGE) {
            incoming.append(next);
        }
    }

    private void say(String answer) {
        if (!answer.isEmpty() && !analogue.faults.contains(MeterFault.SILENT) && unread.length() < MOST_UNREAD) {
            analogue.pass(CHARACTER_MICROS * (answer.length() + 1));
            unread.append(answer).append('\r');
        }
    }

    private final class Link implements ByteLink {
        @Override
        public int read(byte[] into, long timeoutMicros) throws IOException {
            synchronized (SourceMeterBench.this) {
                requireOpen();
                int count = Math.min(into.length, unread.length());
                for (int index = 0; index < count; index++) {
                    into[index] = (byte) unread.charAt(index);
                }
                unread.delete(0, count);
                analogue.pass(count == 0 ? Math.min(timeoutMicros, LONGEST_READ_MICROS) : 0);
                return count;
            }
        }

        @Override
        public void write(byte[] bytes) throws IOException {
            synchronized (SourceMeterBench.this) {
                requireOpen();
                for (byte next : bytes) {
                    receive((char) (next & 0xff));
                }
            }
        }

        @Override
        public void close() {
            synchronized (SourceMeterBench.this) {
                holder = equals(holder) ? null : holder;
            }
        }

        private void requireOpen() throws IOException {
            if (!equals(holder)) {
                throw new IOException("the simulated unit "
                        + (analogue.faults.contains(MeterFault.UNPLUGGED) ? "is unplugged" : "has another link"));
            }
        }
    }
}
