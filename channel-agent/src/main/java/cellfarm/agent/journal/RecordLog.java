package cellfarm.agent.journal;

import cellfarm.core.run.RecordBatch;
import cellfarm.core.run.RunRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Frames of records, end to end, in segment files named by the position of their first byte. One thread changes it
 * while another reads.
 */
final class RecordLog {
    /** A frame, or a page of them, is closed once it holds this much. */
    static final int PAGE_BYTES = 64 << 10;

    /** Only whole segments are freed, so they stay this small while their records are being acknowledged. */
    static final int SMALL_SEGMENT_BYTES = 128 << 10;

    private static final Pattern SEGMENT_NAME = Pattern.compile("([0-9]{18})\\.log");

    private final Storage storage;
    private final long segmentBytes;
    private final NavigableSet<Long> segments = new ConcurrentSkipListSet<>();

    RecordLog(Storage storage, long segmentBytes) throws IOException {
        this.storage = storage;
        this.segmentBytes = segmentBytes;
        for (String name : storage.list()) {
            Matcher matcher = SEGMENT_NAME.matcher(name);
            if (matcher.matches()) {
                segments.add(Long.parseLong(matcher.group(1)));
            }
        }
    }

    boolean hasSegments() {
        return !segments.isEmpty();
    }

    /** Throws unless all that lies between the positions can be read. */
    void check(long start, long end) throws IOException {
        long position = start;
        while (position < end) {
            position = read(position, end).end();
        }
    }

    /** Removes what lies outside the positions. */
    void trimTo(long start, long end) throws IOException {
        for (long segment : List.copyOf(segments)) {
            if (segment >= end || start == end) {
                delete(segment);
            }
        }
        if (hasSegments()) {
            storage.truncate(nameOf(segments.last()), end - segments.last());
            storage.sync(nameOf(segments.last()));
        }
        deleteBefore(start);
    }

    /** Writes durably and returns the new end. After a failure, the same call writes the same bytes again. */
    long append(long end, List<RunRecord> records, long acknowledged) throws IOException {
        Set<String> written = new LinkedHashSet<>();
        long position = end;
        int next = 0;
        while (next < records.size()) {
            int first = next;
            long bytes = 0;
            while (next < records.size() && bytes < Math.min(PAGE_BYTES, segmentBytes)) {
                bytes += RecordBatch.bytesOf(records.get(next++));
            }
            byte[] frame = Frames.around(RecordBatch.encode(records.subList(first, next)));
            Long last = segments.floor(position);
            long segment = last == null || position - last >= fullBytes(last, acknowledged) ? position : last;
            segments.add(segment);
            storage.write(nameOf(segment), position - segment, frame);
            written.add(nameOf(segment));
            position += frame.length;
        }
        for (String name : written) {
            storage.sync(name);
        }
        return position;
    }

    private long fullBytes(long segment, long acknowledged) {
        return acknowledged > segment ? Math.min(SMALL_SEGMENT_BYTES, segmentBytes / 2) : segmentBytes;
    }

    Backlog.Page read(long from, long end) throws IOException {
        Long segment = segments.floor(from);
        if (segment == null) {
            throw new DamagedJournalException(storage, "the segment that holds position " + from + " is missing");
        }
        String name = nameOf(segment);
        long segmentEnd = Math.min(end, Objects.requireNonNullElse(segments.higher(segment), end));
        long limit = Math.min(segmentEnd - segment, storage.size(name));
        List<RunRecord> records = new ArrayList<>();
        long position = from;
        do {
            long offset = position - segment;
            if (offset >= limit) {
                throw new DamagedJournalException(storage, "the records after " + name + " are missing");
            }
            try {
                byte[] batch = Frames.read(storage, name, offset, limit);
                records.addAll(RecordBatch.decode(batch));
                position += Integer.BYTES + batch.length;
            } catch (IllegalArgumentException e) {
                throw new DamagedJournalException(storage, "at byte " + offset + " of " + name + ", " + e.getMessage());
            }
        } while (position < segmentEnd && position - from < PAGE_BYTES);
        return new Backlog.Page(records, position);
    }

    boolean hasSegmentBefore(long position) {
        Long holder = segments.floor(position);
        return holder != null && segments.lower(holder) != null;
    }

    void deleteBefore(long position) throws IOException {
        while (hasSegmentBefore(position)) {
            delete(segments.first());
        }
    }

    private void delete(long segment) throws IOException {
        storage.delete(nameOf(segment));
        segments.remove(segment);
    }

    private static String nameOf(long segment) {
        return String.format(Locale.ROOT, "%018d.log", segment);
    }
}
