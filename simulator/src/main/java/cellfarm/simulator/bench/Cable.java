package cellfarm.simulator.bench;

import cellfarm.core.link.ByteLink;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a unit has said and its host has not yet read. Guarded by the bench's lock. */
final class Cable implements Consumer<byte[]> {
    /** About 110 s of data at 1 kHz. Lines past it are lost, as from a serial port that nobody reads. */
    private static final int MOST_BYTES = 4 << 20;

    private final Set<UnitFault> faults = EnumSet.noneOf(UnitFault.class);
    private byte[] unread = new byte[1024];
    private int start;
    private int end;
    private @Nullable ByteLink holder;

    @Override
    public void accept(byte[] line) {
        if (holder == null
                || faults.contains(UnitFault.SILENT)
                || faults.remove(UnitFault.DROP_NEXT_LINE)
                || end - start + line.length > MOST_BYTES) {
            return;
        }
        if (end + line.length > unread.length) {
            unread = Arrays.copyOfRange(unread, start, start + 2 * (end - start + line.length) + 1024);
            end -= start;
            start = 0;
        }
        System.arraycopy(line, 0, unread, end, line.length);
        if (faults.remove(UnitFault.GARBLE_NEXT_LINE)) {
            unread[end + (line.length - 1) / 2] = '#';
        }
        end += line.length;
    }

    boolean isEmpty() {
        return start == end;
    }

    int take(byte[] into) {
        int count = Math.min(into.length, end - start);
        System.arraycopy(unread, start, into, 0, count);
        start += count;
        if (isEmpty()) {
            start = 0;
            end = 0;
        }
        return count;
    }

    /** Gives the cable to a link, or to none. What the last holder left unread is gone. */
    void handTo(@Nullable ByteLink link) {
        holder = link;
        start = 0;
        end = 0;
    }

    boolean isHeldBy(ByteLink link) {
        return link.equals(holder);
    }

    boolean isUnplugged() {
        return faults.contains(UnitFault.UNPLUGGED);
    }

    void inject(UnitFault fault) {
        faults.add(fault);
        if (fault == UnitFault.UNPLUGGED) {
            handTo(null);
        }
    }

    void repair() {
        faults.clear();
    }
}
