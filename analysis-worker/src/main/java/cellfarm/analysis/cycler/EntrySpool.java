package cellfarm.analysis.cycler;

import cellfarm.analysis.record.ScratchFile;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** Keeps one pass's entries and notes, so that text is parsed once. Only the numbers that change are written. */
final class EntrySpool implements AutoCloseable {
    private static final int OWN_NUMBERS = 6;
    private static final int NUMBERS = OWN_NUMBERS + Entry.COUNTERS.size();
    private static final int MOST_ENTRY_BYTES = 2 * Integer.BYTES + NUMBERS * Double.BYTES;

    // An entry's flags begin with a bit for each number that follows.
    private static final int STARTS_STEP = 1 << NUMBERS;
    private static final int COUNTS_BOTH_WAYS = STARTS_STEP << 1;
    private static final int CHARGES = STARTS_STEP << 2;
    private static final int DISCHARGES = STARTS_STEP << 3;

    /** What the pass itself has to say. */
    final Notes notes = new Notes();

    private final ScratchFile file = new ScratchFile();
    private final long[] lastBits = new long[NUMBERS];
    /** For each note, how many entries came before it. A reading's warnings are in the order in which they arose. */
    private final Deque<Long> notePlaces = new ArrayDeque<>();

    private long count;

    void add(Entry entry) {
        while (notePlaces.size() < notes.size()) {
            notePlaces.add(count);
        }
        count++;
        ByteBuffer out = file.roomFor(MOST_ENTRY_BYTES);
        int flagsAt = out.position();
        out.putInt(0).putInt(entry.line);
        int flags = put(0, entry.timeS, out)
                | put(1, entry.stepTimeS, out)
                | put(2, entry.voltageV, out)
                | put(3, entry.currentA, out)
                | put(4, entry.temperatureC, out)
                | put(5, entry.cycle, out)
                | (entry.startsStep ? STARTS_STEP : 0)
                | (entry.countsBothWays ? COUNTS_BOTH_WAYS : 0)
                | (entry.direction > 0 ? CHARGES : entry.direction < 0 ? DISCHARGES : 0);
        for (int at = 0; at < entry.counters.length; at++) {
            flags |= put(OWN_NUMBERS + at, entry.counters[at], out);
        }
        out.putInt(flagsAt, flags);
    }

    private int put(int number, double value, ByteBuffer out) {
        long bits = Double.doubleToRawLongBits(value);
        if (bits == lastBits[number]) {
            return 0;
        }
        lastBits[number] = bits;
        out.putLong(bits);
        return 1 << number;
    }

    /** False when there was no room for the entries. */
    boolean isWhole() {
        return file.isWhole();
    }

    /** Gives the entries without their dates, and adds the notes to {@code told}. */
    void replay(Notes told, Consumer<Entry> sink, DoubleConsumer progress) {
        Deque<Long> places = new ArrayDeque<>(notePlaces);
        double[] numbers = new double[NUMBERS];
        long[] index = {0};
        file.forEachPage(in -> {
            while (in.hasRemaining()) {
                while (!places.isEmpty() && places.getFirst() == index[0]) {
                    places.remove();
                    told.addFirstOf(notes, notePlaces.size() - places.size());
                }
                sink.accept(take(in, numbers, index[0]++));
            }
            progress.accept((double) index[0] / (double) count);
        });
        told.addFirstOf(notes, notes.size());
    }

    private static Entry take(ByteBuffer in, double[] numbers, long index) {
        int flags = in.getInt();
        Entry entry = new Entry();
        entry.index = index;
        entry.line = in.getInt();
        for (int changed = flags & (STARTS_STEP - 1); changed != 0; changed &= changed - 1) {
            numbers[Integer.numberOfTrailingZeros(changed)] = in.getDouble();
        }
        entry.timeS = numbers[0];
        entry.stepTimeS = numbers[1];
        entry.voltageV = numbers[2];
        entry.currentA = numbers[3];
        entry.temperatureC = numbers[4];
        entry.cycle = numbers[5];
        System.arraycopy(numbers, OWN_NUMBERS, entry.counters, 0, entry.counters.length);
        entry.startsStep = (flags & STARTS_STEP) != 0;
        entry.countsBothWays = (flags & COUNTS_BOTH_WAYS) != 0;
        entry.direction = (flags & CHARGES) != 0 ? 1 : (flags & DISCHARGES) != 0 ? -1 : 0;
        return entry;
    }

    @Override
    public void close() {
        file.close();
    }
}
