package cellfarm.analysis.cycler;

import cellfarm.analysis.record.ScratchFile;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/** Keeps one pass's entries and notes, so that text is parsed once. Only the numbers that change are written. */
final class EntrySpool implements AutoCloseable {
    private static final int OWN_NUMBERS = 6;
    private static final int NUMBERS = OWN_NUMBERS + Entry.COUNTERS.size();
    private static final int MOST_ENTRY_BYTES = 3 * Integer.BYTES + NUMBERS * DecimalSteps.MOST_BYTES;

    /** What is longer is no date, and nor is its beginning. */
    private static final int LONGEST_DATE = 1000;

    // An entry's flags begin with a bit for each number that follows.
    private static final int STARTS_STEP = 1 << NUMBERS;
    private static final int COUNTS_BOTH_WAYS = STARTS_STEP << 1;
    private static final int CHARGES = STARTS_STEP << 2;
    private static final int DISCHARGES = STARTS_STEP << 3;
    private static final int GOES_BOTH_WAYS = STARTS_STEP << 4;
    private static final int SKIPS_LINES = STARTS_STEP << 5;
    private static final int HAS_DATE = STARTS_STEP << 6;

    /** What the pass itself has to say. */
    final Notes notes = new Notes();

    private final ScratchFile file = new ScratchFile();
    private final long[] lastBits = new long[NUMBERS];
    private final DecimalSteps[] columns = newColumns();
    /** For each note, how many entries came before it. A reading's warnings are in the order in which they arose. */
    private final Deque<Long> notePlaces = new ArrayDeque<>();

    private long count;
    private int lastLine;

    void add(Entry entry) {
        while (notePlaces.size() < notes.size()) {
            notePlaces.add(count);
        }
        count++;
        int dateLength = Math.min(LONGEST_DATE, entry.date.length());
        ByteBuffer out = file.roomFor(MOST_ENTRY_BYTES + dateLength * Character.BYTES);
        int flagsAt = out.position();
        int flags = (entry.startsStep ? STARTS_STEP : 0)
                | (entry.countsBothWays ? COUNTS_BOTH_WAYS : 0)
                | (entry.goesBothWays ? GOES_BOTH_WAYS : 0)
                | (entry.direction > 0 ? CHARGES : entry.direction < 0 ? DISCHARGES : 0);
        out.putInt(0);
        if (entry.line != lastLine + 1) {
            flags |= SKIPS_LINES;
            out.putInt(entry.line);
        }
        lastLine = entry.line;
        if (dateLength > 0) {
            flags |= HAS_DATE;
            out.putInt(dateLength);
            entry.date.chars().limit(dateLength).forEach(character -> out.putChar((char) character));
        }
        out.putInt(flagsAt, flags | putNumbers(entry, out));
    }

    /** Returns a bit for each that has changed. */
    private int putNumbers(Entry entry, ByteBuffer out) {
        int changed = put(0, entry.timeS, out)
                | put(1, entry.stepTimeS, out)
                | put(2, entry.voltageV, out)
                | put(3, entry.currentA, out)
                | put(4, entry.temperatureC, out)
                | put(5, entry.cycle, out);
        for (int at = 0; at < entry.counters.length; at++) {
            changed |= put(OWN_NUMBERS + at, entry.counters[at], out);
        }
        return changed;
    }

    private int put(int at, double value, ByteBuffer out) {
        long bits = Double.doubleToRawLongBits(value);
        if (bits == lastBits[at]) {
            return 0;
        }
        lastBits[at] = bits;
        columns[at].write(value, out);
        return 1 << at;
    }

    private static DecimalSteps[] newColumns() {
        return Stream.generate(DecimalSteps::new).limit(NUMBERS).toArray(DecimalSteps[]::new);
    }

    /** False when there was no room for the entries. */
    boolean isWhole() {
        return file.isWhole();
    }

    /** Gives the entries, and adds the notes to {@code told}. */
    void replay(Notes told, Consumer<Entry> sink, DoubleConsumer progress) {
        Deque<Long> places = new ArrayDeque<>(notePlaces);
        Reader reader = new Reader();
        file.forEachPage(in -> {
            while (in.hasRemaining()) {
                while (!places.isEmpty() && places.getFirst() == reader.index) {
                    places.remove();
                    told.addFirstOf(notes, notePlaces.size() - places.size());
                }
                sink.accept(reader.take(in));
            }
            progress.accept((double) reader.index / (double) count);
        });
        told.addFirstOf(notes, notes.size());
    }

    private static final class Reader {
        private final DecimalSteps[] columns = newColumns();
        private final double[] numbers = new double[NUMBERS];
        private long index;
        private int line;

        Entry take(ByteBuffer in) {
            int flags = in.getInt();
            Entry entry = new Entry();
            entry.index = index++;
            line = (flags & SKIPS_LINES) != 0 ? in.getInt() : line + 1;
            entry.line = line;
            if ((flags & HAS_DATE) != 0) {
                char[] date = new char[in.getInt()];
                for (int at = 0; at < date.length; at++) {
                    date[at] = in.getChar();
                }
                entry.date = new String(date);
            }
            for (int changed = flags & (STARTS_STEP - 1); changed != 0; changed &= changed - 1) {
                int at = Integer.numberOfTrailingZeros(changed);
                numbers[at] = columns[at].read(in);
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
            entry.goesBothWays = (flags & GOES_BOTH_WAYS) != 0;
            entry.direction = (flags & CHARGES) != 0 ? 1 : (flags & DISCHARGES) != 0 ? -1 : 0;
            return entry;
        }
    }

    @Override
    public void close() {
        file.close();
    }
}
